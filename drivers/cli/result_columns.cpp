// The kernel's tables give the columns their names and order. This file adds the labels and rounding that people see.
#include "cli/result_columns.h"

#include <map>

#include "cli/console.h"
#include "eonsim/settings/settings.h"

namespace eonsim {

SettingColumns::SettingColumns(const FlowGrid& grid, RowFor row) {
  const Flags description = grid.description();
  for (const auto& setting : scenario_settings()) {
    if (!setting.is_after_1_0) add(setting, description, row);
  }
  before_ = std::ssize(settings_);
  for (const auto& setting : scenario_settings()) {
    if (setting.is_after_1_0) add(setting, description, row);
  }
  // In a setting's row, each result has its interval beside it.
  const int columns_per_result = row == RowFor::kSetting ? 2 : 1;
  newest_results_ = columns_per_result * std::ranges::count_if(grid.columns(), &Column<Metrics>::is_after_1_1);
}

void SettingColumns::add(const Setting<Scenario>& setting, const Flags& description, RowFor row) {
  const bool is_seed = setting.stage == Stage::kSeed;
  if (!description.contains(setting.name) || (is_seed && row == RowFor::kSetting)) return;
  const bool varies = description.at(setting.name).find_first_of(",:;") != std::string::npos;
  // The column of the bound itself shows that it was asked for.
  if (setting.stage == Stage::kBound && !varies) return;
  const bool shown = varies || is_seed || setting.name == "policy";
  settings_.push_back(&setting);
  headings_.push_back({.name = setting.column(), .label = shown ? setting.name : ""});
}

template <class Item>
std::vector<Item> SettingColumns::interleaved(std::vector<Item> settings, const std::vector<Item>& results) const {
  const auto newest = results.end() - newest_results_;
  settings.insert(settings.begin() + before_, results.begin(), newest);
  settings.insert(settings.end(), newest, results.end());
  return settings;
}

std::vector<Heading> SettingColumns::around(const std::vector<Heading>& results) const {
  return interleaved(headings_, results);
}

Cells SettingColumns::around(const Scenario& scenario, const Cells& results) const {
  Cells cells;
  for (const auto* setting : settings_) cells.push_back(setting_cell(*setting, setting->get(scenario)));
  return interleaved(std::move(cells), results);
}

Cell setting_cell(const FlagHelp& flag, const std::string& text) {
  return flag.kind == FlagKind::kNumber || text.empty() ? Cell(to_number<double>(text)) : Cell(text);
}

void add_gains(Table& table, const Baseline& baseline, const std::vector<Flags>& settings,
               const std::vector<Values>& values, std::ptrdiff_t newer_columns) {
  table.headings.insert(table.headings.end() - newer_columns,
                        {with_digits("gain", "gain (points)", 3).scaled_by(kPercent),
                         with_digits("gain_ci", "±", 2).scaled_by(kPercent)});
  const BaselineGains gains = baseline.gains(settings, values);
  for (std::size_t k = 0; k < gains.of_setting.size(); ++k)
    table.rows[k].insert(table.rows[k].end() - newer_columns, {gains.of_setting[k].mean, gains.of_setting[k].ci});
  if (gains.without_baseline > 0)
    tell(cat("--baseline: rows that have no one baseline, and so no gain: ", gains.without_baseline));
}

std::vector<Heading> metric_headings(const FlowGrid& grid, AllocatorColumns allocator_columns) {
  std::vector<Heading> headings = {
      percent("bbp", "bbp %"), percent("unserved", "unserved %"), percent("blocked_pairs", "blocked pairs %"),
      with_digits("relocations", "relocations", 4), with_decimals("seconds", "seconds", 4)};
  const std::map<std::string, int> decimals = {
      {"setups", 2}, {"moves", 2}, {"resizes", 2}, {"transponders", 0}, {"regenerators", 0}};
  for (const auto& column : grid.columns().subspan(headings.size())) {
    if (column.value == &Metrics::gsnr_db || column.value == &Metrics::preemptions) {
      headings.push_back(with_decimals(column.name, column.name, 2));
    } else if (column.value == &Metrics::unserved_bound) {
      headings.push_back(with_decimals(column.name, "bound %", 3).scaled_by(kPercent).rounded(Rounding::kDown));
    } else if (column.value == &Metrics::outage_unserved) {
      headings.push_back(percent(column.name, "in outages %"));
    } else if (allocator_columns == AllocatorColumns::kShown && decimals.contains(column.name)) {
      headings.push_back(with_decimals(column.name, column.name, decimals.at(column.name)));
    } else {
      headings.push_back({.name = column.name});
    }
  }
  return headings;
}

std::vector<std::string> notes_on_metrics(const FlowGrid& grid) {
  std::vector<std::string> notes;
  if (grid.has_column(&Metrics::preemptions)) notes.emplace_back(kNoteOnPreemption);
  if (grid.has_column(&Metrics::unserved_bound)) {
    notes.emplace_back(
        "No allocator leaves less unserved than the bound, on the same candidates and traffic. "
        "Under a policy it allows for every possible relocation. It says nothing of bbp.");
  }
  return notes;
}

Cells metric_cells(const FlowGrid& grid, const Metrics& metrics) {
  Cells cells;
  for (const auto& column : grid.columns()) cells.emplace_back(metrics.*column.value);
  return cells;
}

std::string plus_minus(const Estimate& estimate, double scale, int decimals) {
  return fixed(estimate.mean * scale, decimals) + (estimate.ci ? " ± " + fixed(*estimate.ci * scale, decimals) : "");
}

}  // namespace eonsim
