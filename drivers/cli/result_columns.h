// The columns of settings and metrics that several commands print.
#pragma once

#include "cli/table.h"
#include "eonsim/study/grid.h"

namespace eonsim {

// People see only the settings that vary in the grid.
std::vector<Heading> setting_headings(const Grid& grid, bool with_seed);
Cells setting_cells(const Scenario& scenario, bool with_seed);

// With `operations`, people also see what the allocator changes and uses.
std::vector<Heading> metric_headings(bool operations);
Cells metric_cells(const Metrics& metrics);

template <class Item>
std::vector<Item> operator+(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// "5.31 ± 0.42", or the mean alone if there is no interval.
std::string plus_minus(const Estimate& estimate, double scale = 100, int decimals = 2);

}  // namespace eonsim
