// The layouts are tried in turn on the table's first rows, from those with headings to a bare matrix. The first that
// fits reads the whole table.
#include "eonsim/formats/tables/traffic_tables.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

class TrafficTableReader {
 public:
  TrafficTableReader(Lines lines, ReadContext& context, RecordingBuilder& builder, std::string_view flag,
                     std::int64_t& step)
      : records_(std::move(lines), context),
        csv_(records_, flag == "demands" ? demands_spec() : traffic_spec()),
        rate_(context.field(flag, gbps_field())),
        builder_(builder),
        step_(step) {}

  void read() {
    shape_ = guess_shape(records_);
    if (shape_.rows.empty()) {
      csv_.need_header();
      read_flows();
      return;
    }
    for (const Record& row : shape_.rows) {
      for (const std::string& cell : row.cells) style_.observe(cell);
    }
    // A matrix with a unit in its corner has the headings of a list, if its nodes are A and B.
    if (in_gbps(top()[0]) && read_labelled_matrix()) return;
    if (csv_.find_header()) {
      read_flows();
      return;
    }
    if (read_labelled_matrix() || read_wide()) return;
    if (is_list_of_flows()) {
      csv_.take_in_order(
          shape_, shape_.width > 3 ? std::vector<int>{kTime, kFrom, kTo, kGbps} : std::vector<int>{kFrom, kTo, kGbps});
      read_flows();
      return;
    }
    if (read_plain_matrix()) return;
    refuse_at(file(), shape_.rows[0].line,
              "this is no layout of traffic that eonsim knows: the columns from, to, gbps and perhaps time "
              "(--columns says which is which); a matrix of the network's ",
              builder_.nodes(), " nodes; or a column for each pair, headed like A-B");
  }

 private:
  enum : std::uint8_t { kTime, kFrom, kTo, kGbps };

  const std::string& file() const { return records_.file(); }
  const std::vector<std::string>& top() const { return shape_.rows[0].cells; }
  int node(std::string_view name) const { return builder_.node(name, file(), records_.line()); }
  void next_step() { builder_.at(std::to_string(step_++), file(), records_.line()); }
  void start_below_header() {
    records_.start(shape_.rows[0].line + 1, shape_.delimiter, std::max(top().size(), shape_.width),
                   shape_.rows[0].line);
  }

  // Of cells whose heading names no unit. --columns gbps=:UNIT gives one.
  double default_scale() {
    const auto given = rate_.chosen.starts_with(':') ? in_gbps(rate_.chosen.substr(1)) : std::nullopt;
    if (!given && !rate_.chosen.empty())
      refuse_flag("columns", file(), " has many columns of rates, so gbps takes a unit alone, as in gbps=:Mb/s");
    if (!given)
      records_.context().note(NoticeKind::kAssumedUnit, file(),
                              "rates without a unit are read as Gb/s (--columns gbps=:UNIT gives another)");
    return given.value_or(1);
  }

  void add(int from, int to, std::string_view cell, double scale) {
    if (is_missing(cell)) {
      if (from != to && !has_blanks_) {
        has_blanks_ = true;
        records_.context().note(file(), "empty cells and missing values are read as zero");
      }
      return;
    }
    const auto gbps = style_.parse(cell, in_gbps, scale);
    if (!gbps || *gbps < 0 || *gbps > kMostRecordedRate)
      refuse_at(file(), records_.line(), "the rate ", quote(cell), ' ',
                gbps ? "is not from 0 to 1e15" : style_.complaint(cell));
    builder_.add(from, to, *gbps);
  }

  void read_flows() {
    const bool timed = csv_.has_column(kTime);
    if (!timed) next_step();
    std::set<std::pair<int, int>> seen;
    std::int64_t rows = 0;
    std::int64_t missing = 0;
    while (csv_.next()) {
      if (timed) builder_.at(csv_.text(kTime), file(), csv_.line());
      const int from = node(csv_.text(kFrom));
      const int to = node(csv_.text(kTo));
      if (!timed && !csv_.unused().empty() && !seen.emplace(from, to).second) {
        refuse_at(file(), csv_.line(), "this pair is listed twice, and no column is known as the time; if ",
                  quote(csv_.unused()[0]), " is, say so with --columns time=COLUMN");
      }
      ++rows;
      if (!csv_.has(kGbps)) ++missing;
      builder_.add(from, to, csv_.has(kGbps) ? csv_.number(kGbps, 0, kMostRecordedRate) : 0);
    }
    if (missing > 0 && missing == rows)
      refuse_at(file(), csv_.line(), "no row has a value for ", quote(csv_.heading(kGbps)));
    records_.context().count(file(), missing, "rows without a rate, read as zero");
  }

  // Whether the rows could be square matrices of the network's nodes, with no traffic from a node to itself.
  bool has_empty_diagonal() const {
    if (shape_.width != static_cast<std::size_t>(builder_.nodes()) || shape_.rows.size() % shape_.width != 0)
      return false;
    for (std::size_t k = 0; k < shape_.rows.size(); ++k) {
      const std::string& diagonal = shape_.rows[k].cells[k % shape_.width];
      if (!is_missing(diagonal) && style_.parse(diagonal) != 0) return false;
    }
    return true;
  }

  bool is_list_of_flows() const {
    const std::size_t from = shape_.width > 3 ? 1 : 0;
    if (shape_.width < 3 || shape_.width > 4 || !shape_.even) return false;
    return !has_empty_diagonal() && builder_.find(top()[from]) >= 0 && builder_.find(top()[from + 1]) >= 0 &&
           is_number(split_unit(top().back()).first);
  }

  bool is_node(const std::string& cell) const { return builder_.find(cell) >= 0; }

  // Where a matrix has its labels: the cells before them in the top row, and before the values in the other rows.
  struct Margins {
    std::size_t corner;
    std::size_t lead;
  };

  // Numbers around a matrix could be rates. They are labels if they name each node once, and the rows below them are
  // one for each node, with no traffic to itself.
  bool has_number_labels(Margins margins) const {
    const auto nodes = static_cast<std::size_t>(builder_.nodes());
    if (top().size() != margins.corner + nodes || shape_.rows.size() != nodes + 1) return false;
    std::map<int, std::size_t> column_of_node;
    for (std::size_t k = 0; k < nodes; ++k) column_of_node[builder_.find(top()[margins.corner + k])] = margins.lead + k;
    if (column_of_node.size() != nodes || column_of_node.contains(-1)) return false;
    for (std::size_t row = 0; row < nodes; ++row) {
      const std::vector<std::string>& cells = shape_.rows[row + 1].cells;
      const auto own = column_of_node.extract(builder_.find(margins.lead == 1 ? cells[0] : top()[row]));
      if (own.empty()) return false;
      const std::string diagonal = own.mapped() < cells.size() ? cells[own.mapped()] : "";
      if (!is_missing(diagonal) && style_.parse(diagonal) != 0) return false;
    }
    return true;
  }

  // A few unknown labels leave it a labelled matrix, so that the reader can name them.
  std::optional<Margins> find_margins() const {
    if (shape_.rows.size() < 2) return std::nullopt;
    for (const Margins margins : {Margins{1, 1}, Margins{0, 0}}) {
      if (is_number(top()[0]) && has_number_labels(margins)) return margins;
    }
    const std::size_t corner = is_node(top()[0]) ? 0 : 1;
    const auto labels = std::span(top()).subspan(corner);
    const auto known = std::ranges::count_if(labels, [&](const std::string& label) { return is_node(label); });
    if (labels.size() < 2 || 2 * known <= std::ssize(labels) || (corner == 1 && is_number(top()[0])))
      return std::nullopt;
    const auto rows = std::span(shape_.rows).subspan(1);
    if (corner == 0 && rows[0].cells.size() <= labels.size())
      return std::ranges::none_of(labels, is_number) ? std::optional(Margins{0, 0}) : std::nullopt;
    const auto led = std::ranges::count_if(rows, [&](const Record& row) { return is_node(row.cells[0]); });
    if (!is_node(rows[0].cells[0]) && 2 * led < std::ssize(rows)) return std::nullopt;
    return Margins{corner, 1};
  }

  // Its columns are headed by nodes, and its rows begin with them or follow the columns' order. A further step
  // begins where the header comes again, or where the rows start over.
  bool read_labelled_matrix() {
    const std::optional<Margins> margins = find_margins();
    if (!margins) return false;
    const auto [corner, lead] = *margins;
    std::vector<int> targets;
    for (const std::string& label : std::span(top()).subspan(corner)) {
      const int target = builder_.node(label, file(), shape_.rows[0].line);
      if (lead == 0 && std::ranges::count(targets, target) > 0)
        refuse_at(file(), shape_.rows[0].line, "the node ", quote(label), " heads two columns");
      targets.push_back(target);
    }
    const auto in_corner = corner == 1 ? in_gbps(top()[0]) : std::nullopt;
    const double scale = in_corner ? *in_corner : default_scale();
    records_.start(shape_.rows[0].line + 1, shape_.delimiter, lead + targets.size(), shape_.rows[0].line);
    next_step();
    std::set<int> sources;  // of this step
    std::int64_t steps = 1;
    while (records_.next()) {
      const bool is_whole = sources.size() >= targets.size();
      const bool is_header = (is_whole || !is_number(top()[0])) && std::ranges::equal(records_.cells(), top());
      if (is_header || (is_whole && lead == 1 && sources.contains(node(records_.cell(0))))) {
        next_step();
        ++steps;
        sources.clear();
      }
      if (is_header) continue;
      if (lead == 0 && is_whole) refuse_at(file(), records_.line(), "the matrix has more rows than columns");
      const int from = lead == 1 ? node(records_.cell(0)) : targets[sources.size()];
      sources.insert(from);
      for (std::size_t k = 0; k < targets.size(); ++k) add(from, targets[k], records_.cell(lead + k), scale);
    }
    if (steps > 1) records_.context().note(file(), "its ", steps, " matrices are read as one step each");
    return true;
  }

  std::optional<std::pair<int, int>> pair_of(std::string_view heading) const {
    std::optional<std::pair<int, int>> pair;
    for (const std::string_view mark :
         {"->", "=>", "→", "–", "--", "__", " to ", "_to_", ">", "-", "_", ":", "/", "|", ",", ".", " "}) {
      for (std::size_t at = heading.find(mark); at != std::string_view::npos; at = heading.find(mark, at + 1)) {
        const std::pair ends(builder_.find(trim(heading.substr(0, at))),
                             builder_.find(trim(heading.substr(at + mark.size()))));
        if (ends.first < 0 || ends.second < 0) continue;
        if (pair && pair != ends)
          refuse_at(file(), shape_.rows[0].line, "the heading ", quote(heading),
                    " could name two pairs; write it as A > B");
        pair = ends;
      }
    }
    return is_number(heading) ? std::nullopt : pair;
  }

  bool read_wide() {
    struct PairColumn {
      std::size_t position;
      std::pair<int, int> ends;
      std::optional<double> scale;
    };
    std::vector<PairColumn> columns;
    std::vector<std::string> unused;
    for (std::size_t k = 0; k < top().size(); ++k) {
      const std::string& heading = top()[k];
      const auto scale = gbps_field().match_unit(heading);
      const std::size_t unit_start = scale ? heading.find_last_of("([_ ") : heading.size();
      if (const auto pair = pair_of(trim(heading.substr(0, unit_start)))) {
        columns.push_back({k, *pair, scale});
      } else if (k > 0 && !is_remark(heading)) {
        unused.push_back(heading);
      }
    }
    if (columns.empty()) return false;
    for (const std::string& heading : unused) {
      if (heading.find_first_of("->") != std::string::npos)
        refuse_at(file(), shape_.rows[0].line, "the heading ", quote(heading),
                  " names no pair of nodes; 'eonsim network' lists them");
    }
    const double scale = std::ranges::all_of(columns, [](const PairColumn& column) { return column.scale.has_value(); })
                             ? 1
                             : default_scale();
    const bool timed = columns[0].position > 0;
    if (!timed) records_.context().note(file(), "it has no column of times, so each row is a step");
    records_.context().unused(file(), "columns", unused);
    start_below_header();
    while (records_.next()) {
      if (timed) {
        builder_.at(records_.cell(0), file(), records_.line());
      } else {
        next_step();
      }
      for (const auto& [position, ends, own] : columns)
        add(ends.first, ends.second, records_.cell(position), own.value_or(scale));
    }
    return true;
  }

  // One matrix below the other, each in n rows or in one.
  bool read_plain_matrix() {
    const std::size_t nodes = builder_.nodes();
    if ((shape_.width != nodes && shape_.width != nodes * nodes) ||
        (!is_number(top().back()) && !is_missing(top().back())))
      return false;
    const double scale = default_scale();
    const NodePositions& positions = builder_.positions();
    records_.context().note(NoticeKind::kAssumedNodeOrder, file(), "the matrix has no labels, so its nodes are in ",
                            positions.order());
    records_.start(shape_.rows[0].line, shape_.delimiter, shape_.width, shape_.rows[0].line);
    std::size_t place = 0;
    while (records_.next()) {
      if (records_.cells().size() + 1 < shape_.width)
        refuse_at(file(), records_.line(), "the row has ", records_.cells().size(), " values, not ", shape_.width);
      if (place == 0) next_step();
      for (std::size_t k = 0; k < shape_.width; ++k, ++place)
        add(positions.node_at(place / nodes), positions.node_at(place % nodes), records_.cell(k), scale);
      place %= nodes * nodes;
    }
    if (place != 0)
      refuse_at(file(), records_.line(), "the matrix ends after ", place / nodes, " of its ", nodes, " rows");
    return true;
  }

  Records records_;
  CsvReader csv_;
  Field rate_;
  RecordingBuilder& builder_;
  std::int64_t& step_;
  Shape shape_;
  NumberStyle style_;
  bool has_blanks_ = false;
};

}  // namespace

TableSpec traffic_spec() {
  Field rate = gbps_field();
  rate.fallback_names = {"throughput", "load"};
  return {"traffic", {time_field().optional(), from_field(), to_field(), rate}};
}

// Only the ratios of demands count, so their column may be of anything that grows with traffic.
TableSpec demands_spec() {
  Field share = gbps_field();
  share.fallback_names = {"weight",  "share", "probability", "prob",   "fraction", "proportion", "erlang",
                          "erlangs", "load",  "intensity",   "volume", "requests", "count",      "throughput"};
  return {"demands", {time_field().optional(), from_field(), to_field(), share}};
}

void read_traffic_table(Lines lines, ReadContext& context, RecordingBuilder& builder, std::string_view flag,
                        std::int64_t& step) {
  TrafficTableReader(std::move(lines), context, builder, flag, step).read();
}

}  // namespace eonsim
