// Which of three figures is drawn depends on what varies between the rows: one curve, several curves, or an interval
// for each setting.
#include "report/blocking_figure.h"

#include <algorithm>
#include <cmath>

namespace eonsim {
namespace {

// The power of ten below all shares of the table, and below the lower end of every interval that has one.
double bottom_of_axis(const Table& table) {
  const auto value_in = [&](const Cells& row, const char* column) {
    const Cell& cell = row[std::ranges::find(table.headings, column, &Heading::name) - table.headings.begin()];
    return cell.number() != nullptr ? *cell.number() : 0;
  };
  double least = 1;
  for (const Cells& row : table.rows) {
    const double blocking = value_in(row, "blocking");
    for (const double share : {blocking, blocking - value_in(row, "blocking_ci"), value_in(row, "bandwidth_blocking"),
                               value_in(row, "blocking_below")}) {
      if (share > 0) least = std::min(least, share);
    }
  }
  constexpr double kClearance = 1.2;  // between a point and the axis, as a ratio
  return std::pow(10, std::floor(std::log10(least / kClearance)));
}

Figure one_curve(const Table& table) {
  return {.name = "poisson",
          .caption = "Blocking against load, with 95% intervals. A triangle is an upper bound: no request was blocked.",
          .data = table,
          .script = logarithmic_blocking(bottom_of_axis(table)) + R"(set offsets graph 0.04, graph 0.04, 0, 0
set key bottom right
set xlabel 'load (Erlang)'
positive(x) = x > 0 ? x : NaN
plot data using 'erlang':(positive(column('blocking'))) with linespoints ls 1 title 'requests', \
  data using 'erlang':(positive(column('blocking'))):(bar_low(0)):(bar_high(0)) with yerrorbars ls 1 notitle, \
  data using 'erlang':(positive(column('bandwidth_blocking'))) with linespoints ls 2 title 'bandwidth', \
  data using 'erlang':'blocking_below' with points ls 3 pt 10 ps 1.2 title 'upper bound')"};
}

std::string curve_name(Flags flags, const std::string& across) {
  flags.erase(across);
  std::vector<std::string> parts;
  for (const auto& [name, value] : flags)
    parts.push_back(name == "heuristic" ? value : cat(name, ' ', value.empty() ? "none" : value));
  return join(parts, ", ");
}

// `data` is the table with a column more, which numbers each row's curve from 1.
Figure several_curves(const Table& table, const Table& data, const std::vector<std::string>& names, bool by_power) {
  std::vector<std::string> layers;
  const auto count = static_cast<int>(names.size());
  constexpr int kMostCurvesInInnerKey = 8;
  const bool is_key_inside = count <= kMostCurvesInInnerKey;
  const std::string start = by_power ? "data using 'launch_power':(only(" : "data using 'erlang':(only(";
  for (int k = 1; k <= count; ++k) {
    const std::string style = curve_style(k - 1);
    layers.push_back(cat(start, k, ", 'blocking')) with linespoints", style, " title ", gnuplot_text(names[k - 1])));
    layers.push_back(cat(start, k, ", 'blocking')):(bar_low(0)):(bar_high(0)) with yerrorbars", style, " notitle"));
    layers.push_back(cat(start, k, ", 'blocking_below')) with points", style, " pt 10 ps 1.2 notitle"));
  }
  return {.name = "poisson",
          .caption = cat("Blocking against ", by_power ? "launch power" : "load",
                         ", with 95% intervals. A triangle is an upper bound: no request was blocked."),
          .data = data,
          .script = cat(logarithmic_blocking(bottom_of_axis(table)), R"(set offsets graph 0.04, graph 0.04, 0, 0
set key )",
                        is_key_inside ? "bottom right" : "below font ',10'", "\nset xlabel ",
                        by_power ? "'launch power (dBm a slice)'" : "'load (Erlang)'", R"(
only(k, name) = column('curve') == k && strcol(name) ne '' && column(name) > 0 ? column(name) : NaN
plot )",
                        join(layers, ", \\\n  ")),
          .height = is_key_inside ? kUsualFigureHeight : kUsualFigureHeight + 14 * std::min(count, 60)};
}

// After a search for the load, the intervals are those of the load, and otherwise those of the blocking.
Figure interval_of_each(const Table& data, const std::vector<std::string>& names, bool searched) {
  std::vector<std::string> tics;
  const auto count = static_cast<int>(names.size());
  const std::string value = searched ? "erlang" : "blocking";
  for (int k = 1; k <= count; ++k) tics.push_back(cat(gnuplot_tic(names[k - 1]), ' ', k));
  return {
      .name = "poisson",
      .caption = "Each setting, with its 95% interval.",
      .data = data,
      .script = cat("set yrange [", count, ".6:0.4]\nset ytics (", join(tics, ", "),
                    ")\nset offsets graph 0.04, graph 0.04, 0, 0\nunset key\nset xlabel '",
                    searched ? "load (Erlang) at the target" : "share blocked", "'\nplot data using '", value,
                    "':'curve':(strcol('", value, "_ci') ne '' ? column('", value, "_ci') : 0) with xerrorbars ls 1"),
      .height = 120 + 22 * std::min(count, 100)};
}

}  // namespace

std::string logarithmic_blocking(double bottom) {
  return cat("bottom = ", exact(bottom), R"(
set logscale y
set format y '%g'
set yrange [bottom:*]
set ylabel 'share blocked'
half_width(x) = strcol('blocking_ci') ne '' ? column('blocking_ci') : 0
bar_low(x) = column('blocking') - half_width(0) > bottom ? column('blocking') - half_width(0) : bottom
bar_high(x) = column('blocking') + half_width(0)
)");
}

Figure blocking_figure(const Table& table, const std::vector<Flags>& varied) {
  Table data = table;
  data.headings.push_back({"curve"});
  std::vector<std::string> names;
  const bool searched = std::ranges::count(table.headings, "erlang_ci", &Heading::name) > 0;
  const bool by_power = !searched && !varied[0].contains("erlang") && varied[0].contains("launch-power");
  const std::string across = by_power ? "launch-power" : "erlang";
  for (std::size_t row = 0; row < varied.size(); ++row) {
    const auto known = std::ranges::find(names, curve_name(varied[row], across));
    data.rows[row].emplace_back(known - names.begin() + 1);
    if (known == names.end()) names.push_back(curve_name(varied[row], across));
  }
  const bool by_load = table.rows[0][0].number() != nullptr;
  if (names.size() == 1 && by_load && !by_power) return one_curve(table);
  if (varied[0].contains(across)) return several_curves(table, data, names, by_power);
  return interval_of_each(data, names, searched);
}

}  // namespace eonsim
