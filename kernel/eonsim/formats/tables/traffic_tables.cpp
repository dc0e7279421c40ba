#include "eonsim/formats/tables/traffic_tables.h"

#include <algorithm>
#include <set>
#include <utility>

#include "eonsim/formats/text/csv.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

class TrafficTableReader {
 public:
  TrafficTableReader(Lines lines, Reading& reading, RecordingBuilder& builder, std::string_view flag,
                     std::int64_t& step)
      : records_(std::move(lines), reading),
        csv_(records_, flag, {time_field().optional(), from_field(), to_field(), gbps_field()}),
        rate_(reading.field(flag, gbps_field())),
        builder_(builder),
        step_(step) {}

  void read() {
    shape_ = guess_shape(records_);
    if (shape_.rows.empty()) {
      csv_.need_header();
      return read_flows();
    }
    for (const Record& row : shape_.rows) {
      for (const std::string& cell : row.cells) style_.observe(cell);
    }
    // A matrix with a unit in its corner has the headings of a list, if its nodes are A and B.
    if (in_gbps(top()[0]) && read_labelled_matrix()) return;
    if (csv_.find_header()) return read_flows();
    if (read_labelled_matrix() || read_wide()) return;
    if (is_list_of_flows()) {
      csv_.take_in_order(
          shape_, shape_.width > 3 ? std::vector<int>{kTime, kFrom, kTo, kGbps} : std::vector<int>{kFrom, kTo, kGbps});
      return read_flows();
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
      refuse("--columns: ", file(), " has many columns of rates, so gbps takes a unit alone, as in gbps=:Mb/s");
    if (!given)
      records_.reading().note(file(), "rates without a unit are read as Gb/s (--columns gbps=:UNIT gives another)");
    return given.value_or(1);
  }

  void add(int from, int to, std::string_view cell, double scale) {
    if (cell.empty() || cell == "-") {
      if (from != to && !std::exchange(has_blanks_, true))
        records_.reading().note(file(), "empty cells are read as zero");
      return;
    }
    const auto gbps = style_.parse(cell, in_gbps, scale);
    if (!gbps || *gbps < 0 || *gbps > 1e15)
      refuse_at(file(), records_.line(), "the rate ", quote(cell), ' ',
                gbps ? "is not from 0 to 1e15" : style_.complaint(cell));
    builder_.add(from, to, *gbps);
  }

  void read_flows() {
    const bool timed = csv_.has_column(kTime);
    if (!timed) next_step();
    std::set<std::pair<int, int>> seen;
    while (csv_.next()) {
      if (timed) builder_.at(csv_.text(kTime), file(), csv_.line());
      const int from = node(csv_.text(kFrom));
      const int to = node(csv_.text(kTo));
      if (!timed && !csv_.unused().empty() && !seen.emplace(from, to).second) {
        refuse_at(file(), csv_.line(), "this pair is listed twice, and no column is known as the time; if ",
                  quote(csv_.unused()[0]), " is, say so with --columns time=COLUMN");
      }
      builder_.add(from, to, csv_.number(kGbps, 0, 1e15));
    }
  }

  bool is_list_of_flows() const {
    const std::size_t from = shape_.width > 3 ? 1 : 0;
    if (shape_.width < 3 || shape_.width > 4 || !shape_.even) return false;
    bool hollow = shape_.width == static_cast<std::size_t>(builder_.nodes()) && shape_.rows.size() % shape_.width == 0;
    for (std::size_t k = 0; hollow && k < shape_.rows.size(); ++k)
      hollow = style_.parse(shape_.rows[k].cells[k % shape_.width]) == 0;
    return !hollow && builder_.find(top()[from]) >= 0 && builder_.find(top()[from + 1]) >= 0 &&
           is_number(split_unit(top().back()).first);
  }

  // Its columns are headed by nodes, and its rows begin with them or follow the columns' order.
  bool read_labelled_matrix() {
    if (shape_.rows.size() < 2) return false;
    const auto is_node = [&](const std::string& cell) { return builder_.find(cell) >= 0; };
    const std::size_t corner = is_node(top()[0]) ? 0 : 1;
    const std::vector<std::string> labels(top().begin() + static_cast<std::ptrdiff_t>(corner), top().end());
    const std::size_t lead = corner == 1 || shape_.rows[1].cells.size() > labels.size() ? 1 : 0;
    const bool named = std::ranges::none_of(labels, is_number);
    if (labels.size() < 2 || 2 * std::ranges::count_if(labels, is_node) <= std::ssize(labels) ||
        (corner == 1 && is_number(top()[0])))
      return false;
    if (lead == 1 ? !is_node(shape_.rows[1].cells[0]) : !named) return false;
    std::vector<int> targets;
    targets.reserve(labels.size());
    for (const std::string& label : labels) targets.push_back(builder_.node(label, file(), shape_.rows[0].line));
    const auto in_corner = corner == 1 ? in_gbps(top()[0]) : std::nullopt;
    const double scale = in_corner ? *in_corner : default_scale();
    records_.start(shape_.rows[0].line + 1, shape_.delimiter, lead + labels.size(), shape_.rows[0].line);
    next_step();
    for (std::size_t row = 0; records_.next(); ++row) {
      if (lead == 0 && row == labels.size())
        refuse_at(file(), records_.line(), "the matrix has more rows than columns");
      const int from = lead == 1 ? node(records_.cell(0)) : targets[row];
      for (std::size_t k = 0; k < targets.size(); ++k) add(from, targets[k], records_.cell(lead + k), scale);
    }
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
      if (const auto pair = pair_of(trim(heading.substr(0, scale ? heading.find_last_of("([_ ") : heading.size())))) {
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
    if (!timed) records_.reading().note(file(), "it has no column of times, so each row is a step");
    records_.reading().unused(file(), "columns", unused);
    for (start_below_header(); records_.next();) {
      timed ? builder_.at(records_.cell(0), file(), records_.line()) : next_step();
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
    records_.reading().note(file(), "the matrix has no labels, so its nodes are in ", positions.order());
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

void read_traffic_table(Lines lines, Reading& reading, RecordingBuilder& builder, std::string_view flag,
                        std::int64_t& step) {
  TrafficTableReader(std::move(lines), reading, builder, flag, step).read();
}

}  // namespace eonsim
