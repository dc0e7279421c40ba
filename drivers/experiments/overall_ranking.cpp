// The problems differ in how close any heuristic comes to the bound. So only those count in which all have a share of
// it.
#include "experiments/overall_ranking.h"

#include <algorithm>
#include <ranges>
#include <vector>

#include "eonsim/support/error.h"

namespace eonsim {

Section overall_ranking(const Table& ranking, std::size_t problems) {
  const auto column_of = [&](const char* name) {
    return std::ranges::find(ranking.headings, name, &Heading::name) - ranking.headings.begin();
  };
  const auto share_in = [column = column_of("share_of_bound")](const Cells& row) { return row[column].number(); };
  const std::size_t heuristics = ranking.rows.size() / problems;
  std::vector<double> sums(heuristics);
  int counted = 0;
  for (const auto& problem : ranking.rows | std::views::chunk(heuristics)) {
    if (std::ranges::contains(problem, nullptr, share_in)) continue;
    ++counted;
    for (const auto& [sum, row] : std::views::zip(sums, problem)) sum += *share_in(row);
  }

  Section section = {.title = "Overall ranking"};
  Table& table = section.tables.emplace_back(
      Table{"overall",
            {plain("heuristic"), with_decimals("share_of_bound", "% of bound", 1).scaled_by(kPercent), plain("rank")}});
  if (counted == 0) {
    section.notes = {"There is no overall ranking, since no problem has a load at 0.1% blocking for every heuristic."};
    return section;
  }
  for (std::size_t k = 0; k < heuristics; ++k) {
    const auto better = std::ranges::count_if(sums, [&](double other) { return other > sums[k]; });
    table.rows.push_back({ranking.rows[k][column_of("heuristic")], sums[k] / counted, better + 1});
  }
  std::ranges::stable_sort(table.rows, {}, [](const Cells& row) { return *row.back().number(); });
  section.notes = {
      cat("This is each heuristic's load at 0.1% blocking, as a share of the load that no algorithm can pass. "
          "It is the mean over the ",
          counted, " of ", problems, " problems that have that load for every heuristic.")};
  return section;
}

}  // namespace eonsim
