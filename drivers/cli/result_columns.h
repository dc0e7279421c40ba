// The columns of settings and metrics that several commands print.
#pragma once

#include "cli/table.h"
#include "eonsim/study/baseline.h"
#include "eonsim/study/flow_grid.h"

namespace eonsim {

// A grid's settings around the columns of its results: those of version 1.0 go before, and later ones after, but
// before the results that came after version 1.1.
// People see only the settings that vary.
class SettingColumns {
 public:
  // A row for a run has a column for the seed, and a row for a setting has none.
  enum class RowFor : std::uint8_t { kRun, kSetting };

  SettingColumns(const FlowGrid& grid, RowFor row);

  std::vector<Heading> around(const std::vector<Heading>& results) const;
  Cells around(const Scenario& scenario, const Cells& results) const;
  // How many of the columns come after the settings.
  std::ptrdiff_t newest_results() const { return newest_results_; }

 private:
  void add(const Setting<Scenario>& setting, const Flags& description, RowFor row);
  template <class Item>
  std::vector<Item> interleaved(std::vector<Item> settings, const std::vector<Item>& results) const;

  std::vector<const Setting<Scenario>*> settings_;
  std::vector<Heading> headings_;
  std::ptrdiff_t before_ = 0;  // how many of the settings go before the results
  std::ptrdiff_t newest_results_ = 0;
};

// A number where the flag takes one, and empty where it is unset.
Cell setting_cell(const FlagHelp& flag, const std::string& text);

// Adds gain and gain_ci to each row, from the settings that vary and the first metric of each seed. They go before the
// last `newer_columns`.
void add_gains(Table& table, const Baseline& baseline, const std::vector<Flags>& settings,
               const std::vector<Values>& values, std::ptrdiff_t newer_columns = 0);

// Whether people see the columns on what the allocator changes and uses, such as setups and transponders.
enum class AllocatorColumns : std::uint8_t { kHidden, kShown };

std::vector<Heading> metric_headings(const FlowGrid& grid,
                                     AllocatorColumns allocator_columns = AllocatorColumns::kHidden);
Cells metric_cells(const FlowGrid& grid, const Metrics& metrics);

inline constexpr const char* kNoteOnPreemption =
    "An allocator that pre-empts interrupts carried traffic, which tdrsa and adaptive never do. preemptions is the "
    "number of light-paths that it displaces in an iteration.";

// What people must know to read the grid's columns.
std::vector<std::string> notes_on_metrics(const FlowGrid& grid);

// Joins two lists, such as the parts of a row.
template <class Item>
std::vector<Item> operator+(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

// "5.31 ± 0.42", or the mean alone if there is no interval.
std::string plus_minus(const Estimate& estimate, double scale = kPercent, int decimals = 2);

}  // namespace eonsim
