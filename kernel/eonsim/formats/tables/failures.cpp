#include "eonsim/formats/tables/failures.h"

#include <cmath>

#include "eonsim/formats/text/csv.h"
#include "eonsim/support/text.h"

namespace eonsim {

std::vector<Outage> read_failures(Lines lines, Reading& reading, const Graph& graph, const std::vector<bool>& is_dc) {
  enum : std::uint8_t { kStart, kEnd, kKind, kFrom, kTo };
  constexpr std::size_t kMostOutages = 10'000;
  Records records(std::move(lines), reading);
  CsvReader csv(records, "failures",
                {{{"start", "begin"}, nullptr, true, true},
                 {{"end", "stop"}, nullptr, true, true},
                 {{"kind", "type"}},
                 from_field(),
                 to_field().optional()});
  csv.need_header();
  const NodeNames names(graph.network());
  const auto complain = [&](const auto&... parts) { refuse_at(csv.file(), csv.line(), parts...); };
  std::vector<Outage> all;
  std::int64_t parallel = 0;
  while (csv.next()) {
    if (all.size() == kMostOutages) complain("more outages than the limit of ", kMostOutages);
    const double start = csv.number(kStart, 0, 1e15);
    const double end = csv.has(kEnd) ? csv.number(kEnd, 0, 1e15) : HUGE_VAL;
    if (end < start) csv.refuse_value(kEnd, "is before the start");
    const std::string kind = lower(csv.text(kKind));
    const int from = csv.node(kFrom, names);
    if (kind == "link") {
      if (!csv.has(kTo)) complain("a link needs both 'from' and 'to'");
      Outage& outage = all.emplace_back(Outage{start, end, {}});
      for (const LinkId link : graph.between(from, csv.node(kTo, names))) outage.links.push_back(link / 2);
      if (outage.links.empty()) complain("no link joins ", quote(csv.text(kFrom)), " and ", quote(csv.text(kTo)));
      parallel += outage.links.size() > 1 ? 1 : 0;
      continue;
    }
    if (kind != "node" && kind != "dc") csv.refuse_value(kKind, "is not one of link, node, dc");
    if (csv.has(kTo) && csv.node(kTo, names) != from) complain("a ", kind, " is named by 'from' alone");
    if (kind == "dc" && is_dc.empty()) complain("requests know no data centres");
    if (kind == "dc" && !is_dc[from]) complain(quote(csv.text(kFrom)), " hosts no DC");
    all.push_back(kind == "dc" ? Outage{start, end, {}, from} : node_outage(graph, from, start, end));
  }
  if (all.empty()) reading.note(csv.file(), "it lists no outage");
  reading.count(csv.file(), parallel, "rows for parallel links, which cut each of them");
  return all;
}

}  // namespace eonsim
