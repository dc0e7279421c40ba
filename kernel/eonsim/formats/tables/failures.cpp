// Each row becomes one outage. A row without a kind is a link if it names two nodes, and otherwise a node.
#include "eonsim/formats/tables/failures.h"

#include <algorithm>
#include <cmath>

#include "eonsim/formats/tables/time_columns.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

class FailureReader {
 public:
  enum : std::uint8_t { kStart, kEnd, kDuration, kKind, kFrom, kTo };

  FailureReader(Lines lines, ReadContext& context, const Graph& graph, const std::vector<bool>& is_dc,
                double unit_hours)
      : records_(std::move(lines), context),
        csv_(records_, failures_spec()),
        graph_(graph),
        names_(graph.network()),
        is_dc_(is_dc),
        unit_seconds_(TableTime{unit_hours, kSecondsPerHour}.in_unit(1)) {}

  std::vector<Outage> read() {
    constexpr std::size_t kMostOutages = 10'000;
    constexpr double kLatestTime = 1e15;
    ReadContext& context = csv_.context();
    csv_.need_header();
    TimeColumns times(csv_, {kStart, kEnd, kDuration});
    std::vector<Outage> outages;
    std::int64_t unknown_ends = 0;
    std::int64_t unused_durations = 0;
    while (csv_.next()) {
      if (outages.size() == kMostOutages) complain("more outages than the limit of ", kMostOutages);
      const TableTime start = times.read(kStart, 0, kLatestTime);
      const int until = csv_.has(kEnd) ? kEnd : kDuration;
      if (csv_.has(kEnd) && csv_.has(kDuration)) ++unused_durations;
      double end = HUGE_VAL;
      if (!csv_.has(until)) {
        if (is_spreadsheet_error(kEnd) || is_spreadsheet_error(kDuration)) ++unknown_ends;
      } else if (!is_infinity(csv_.cell(until))) {
        const TableTime given = times.read(until, 0, kLatestTime);
        end = (until == kEnd ? given : start + given).in_unit(unit_seconds_);
      }
      if (end < start.in_unit(unit_seconds_)) csv_.refuse_value(until, "is before the start");
      outages.push_back(outage_of_row(start.in_unit(unit_seconds_), end));
    }
    context.count(csv_.file(), unknown_ends, "outages whose end is a spreadsheet's error, taken to last for ever");
    if (unused_durations > 0) context.unused(csv_.file(), "columns", {csv_.heading(kDuration)});
    if (outages.empty()) context.note(csv_.file(), "it lists no outage");
    if (!is_dc_.empty() && (csv_.unit(kStart) || csv_.unit(kEnd) || csv_.unit(kDuration)))
      context.note(csv_.file(), "its times are converted to iterations by --iteration-hours");
    context.count(csv_.file(), parallel_, "rows for parallel links, which cut each of them");
    context.count(csv_.file(), assumed_nodes_, "rows with one node and no kind, taken for outages of that node");
    return outages;
  }

 private:
  enum class Part : std::uint8_t { kLink, kNode, kDc };

  template <class... Parts>
  [[noreturn]] void complain(const Parts&... parts) const {
    refuse_at(csv_.file(), csv_.line(), parts...);
  }

  bool is_spreadsheet_error(int field) const { return csv_.has_column(field) && csv_.cell(field).starts_with('#'); }

  // A node may be called NA.
  bool has_second_node() const {
    return csv_.has(kTo) || (!csv_.cell(kTo).empty() && names_.find(csv_.cell(kTo)) >= 0);
  }

  Part failed_part() {
    if (csv_.has(kKind)) {
      const std::string kind = lower(csv_.text(kKind));
      if (kind == "link") return Part::kLink;
      if (kind == "node") return Part::kNode;
      if (kind == "dc") return Part::kDc;
      csv_.refuse_value(kKind, "is not one of link, node, dc");
    }
    if (has_second_node()) return Part::kLink;
    // An unknown column may hold the link's other end, or say that only the DC fails.
    if (!csv_.unused().empty()) {
      complain("the row has one node and no kind; if ", quote(csv_.unused()[0]),
               " holds the kind or the other node, say so with --columns kind=COLUMN or to=COLUMN");
    }
    ++assumed_nodes_;
    return Part::kNode;
  }

  Outage link_outage(int from, double start, double end) {
    if (!has_second_node()) complain("a link needs both 'from' and 'to'");
    Outage outage = {start, end, {}};
    for (const LinkId link : graph_.between(from, csv_.node(kTo, names_))) outage.links.push_back(link / 2);
    if (outage.links.empty()) complain("no link joins ", quote(csv_.text(kFrom)), " and ", quote(csv_.text(kTo)));
    if (outage.links.size() > 1) ++parallel_;
    return outage;
  }

  Outage outage_of_row(double start, double end) {
    const Part part = failed_part();
    const int from = csv_.node(kFrom, names_);
    if (part == Part::kLink) return link_outage(from, start, end);
    if (has_second_node() && csv_.node(kTo, names_) != from)
      complain("a ", lower(csv_.text(kKind)), " is named by 'from' alone");
    if (part == Part::kNode) return node_outage(graph_, from, start, end);
    if (is_dc_.empty()) complain("requests know no data centres");
    if (!is_dc_[from]) complain(quote(csv_.text(kFrom)), " hosts no DC");
    return {start, end, {}, from};
  }

  Records records_;
  CsvReader csv_;
  const Graph& graph_;
  NodeNames names_;
  const std::vector<bool>& is_dc_;
  double unit_seconds_;
  std::int64_t parallel_ = 0;
  std::int64_t assumed_nodes_ = 0;
};

}  // namespace

TableSpec failures_spec() {
  Field start = duration_field({"start", "begin"}, {"starttime", "begintime", "tstart", "failuretime", "failtime",
                                                    "timedown", "time", "t", "startiteration", "iteration"});
  start.required = true;
  const Field end = duration_field({"end", "stop"}, {"endtime", "stoptime", "tend", "until", "finish", "timeup",
                                                     "repaired", "restored", "enditeration"});
  const Field duration = duration_field({"duration"}, {"downtime", "outageduration", "timetorepair"});
  const Field kind = {.names = {"kind", "type"},
                      .required = false,
                      .fallback_names = {"failuretype", "failurekind", "outagetype", "elementtype", "element"}};
  Field from = from_field();
  from.fallback_names = {"node", "startnode", "aend"};
  Field to = to_field().optional();
  to.fallback_names = {"endnode", "bend", "zend"};
  return {"failures", {start, end, duration, kind, from, to}, {{FailureReader::kEnd, FailureReader::kDuration}}};
}

std::vector<Outage> read_failures(Lines lines, ReadContext& context, const Graph& graph, const std::vector<bool>& is_dc,
                                  double unit_hours) {
  return FailureReader(std::move(lines), context, graph, is_dc, unit_hours).read();
}

}  // namespace eonsim
