// Scripts and perf/gate find a row by its group and item, so those words are fixed.
#include "cli/profile_tables.h"

#include <array>
#include <cmath>
#include <utility>

#include "cli/result_columns.h"

namespace eonsim {
namespace {

using ProfileItems = std::vector<std::pair<std::string, double>>;

Table empty_profile() {
  return {"profile",
          {plain("group"), plain("item"), with_digits("value", "value", 10),
           with_decimals("share", "share %", 1).scaled_by(kPercent)}};
}

// Each item gets its share of the group's total.
void add_shares(Table& table, const char* group, const ProfileItems& items) {
  double total = 0;
  for (const auto& item : items) total += item.second;
  for (const auto& [item, value] : items) table.rows.push_back({group, item, value, total > 0 ? value / total : 0});
}

double as_value(std::int64_t count) { return static_cast<double>(count); }
double micros(double seconds) { return std::round(seconds * 1e6); }

void add_step_rows(Table& table, const Profile& profile) {
  constexpr std::array kSteps = {"add to one", "replace all", "replace one", "fill spare capacity", "add a light-path"};
  for (std::size_t step = 0; step < kSteps.size(); ++step) {
    // An increase that needs no allocator counts as a success of the first step.
    const std::int64_t by_engine = step == 0 ? profile.quiet_increases + profile.increases_within_lightpath : 0;
    const auto calls = static_cast<double>(profile.steps.calls[step] + by_engine);
    const auto successes = static_cast<double>(profile.steps.successes[step] + by_engine);
    const std::string group = cat("step ", step + 1, ", ", kSteps[step]);
    table.rows.push_back({group, "calls", calls, {}});
    table.rows.push_back({group, "successes", successes, calls > 0 ? successes / calls : 0});
  }
}

Table profile_of_requests(const RequestProfile& profile) {
  Table table = empty_profile();
  add_shares(table, "microseconds",
             {{"traffic", micros(profile.traffic_seconds)},
              {"vector loop of first-fit", micros(profile.vector_seconds)},
              {"choice of a channel", micros(profile.choice_seconds)},
              {"set-up or blocking", micros(profile.set_up_seconds)},
              {"departures and failures", micros(profile.departure_seconds)}});
  ProfileItems causes;
  std::int64_t blocked = 0;
  for (std::size_t cause = 0; cause < kOutcomeNames.size(); ++cause) {
    if (static_cast<Outcome>(cause) == Outcome::kCarried) continue;
    causes.emplace_back(kOutcomeNames[cause], as_value(profile.blocked_by_cause[cause]));
    blocked += profile.blocked_by_cause[cause];
  }
  add_shares(table, "requests",
             {{"on the first candidate", as_value(profile.on_first_candidate)},
              {"on a later candidate", as_value(profile.on_later_candidate)},
              {"blocked", as_value(blocked)}});
  table.rows.push_back({"requests", "had a free channel turned down", profile.turned_down, {}});
  add_shares(table, "paths",
             {{"up to the choice", as_value(profile.candidates_up_to_choice)},
              {"after the choice", as_value(profile.candidates - profile.candidates_up_to_choice)}});
  add_shares(table, "rejections", causes);
  return table;
}

Table joined_profiles(const StorablePlan& grid, const Profiles& profiles,
                      const std::function<Table(const SettingProfile&)>& table_of) {
  Table table = empty_profile();
  if (profiles.all().empty()) return table;
  std::vector<FlagHelp> varied = grid.flags();
  std::erase_if(varied, [&](const FlagHelp& flag) { return !profiles.all()[0].varied.contains(flag.name); });
  for (const FlagHelp& flag : varied)
    table.headings.push_back({.name = flag.column(), .label = flag.name, .position = ColumnPosition::kFirst});
  for (const SettingProfile& setting : profiles.all()) {
    for (Cells& row : table_of(setting).rows) {
      for (const FlagHelp& flag : varied) row.push_back(setting_cell(flag, setting.varied.at(flag.name)));
      table.rows.push_back(std::move(row));
    }
  }
  return table;
}

// `has_steps` adds the calls and successes of each of TDRSA's steps.
Table profile_of_flows(const Profile& profile, bool has_steps) {
  Table table = empty_profile();
  add_shares(table, "microseconds",
             {{"relocation and forecasts", micros(profile.relocation_seconds)},
              {"traffic", micros(profile.traffic_seconds)},
              {"vector pass over all pairs", micros(profile.pass_seconds)},
              {"allocator", micros(profile.allocator_seconds)}});
  const std::int64_t quiet = profile.quiet_increases + profile.quiet_decreases;
  const std::int64_t visited = profile.woken_in_vain + profile.other_increases + profile.other_decreases;
  add_shares(table, "pair-iterations",
             {{"unchanged", as_value(profile.pair_iterations - quiet - profile.asleep - visited)},
              {"booked by the vector pass", as_value(quiet)},
              {"blocked and asleep", as_value(profile.asleep)},
              {"blocked and woken in vain", as_value(profile.woken_in_vain)},
              {"other increases", as_value(profile.other_increases)},
              {"other decreases", as_value(profile.other_decreases)}});
  table.rows.push_back({"pair-iterations", "newly blocked, of the other increases", profile.newly_blocked, {}});
  if (has_steps) add_step_rows(table, profile);
  add_shares(
      table, "paths",
      {{"pruned", as_value(profile.search.paths_pruned)}, {"searched", as_value(profile.search.paths_searched)}});
  table.rows.push_back({"paths", "tests that pruning took", profile.search.filter_tests, {}});
  add_shares(table, "rejections",
             {{"a full link on every path", as_value(profile.full_link)},
              {"free slices that do not line up", as_value(profile.fragmented)},
              {"no path, or wider than the band", as_value(profile.no_path)}});
  return table;
}

}  // namespace

Table profile_table(const FlowGrid& grid) {
  return joined_profiles(grid, *grid.spec().profiles, [](const SettingProfile& setting) {
    return profile_of_flows(setting.of_flows, setting.has_steps);
  });
}

Table profile_table(const RequestGrid& grid) {
  return joined_profiles(grid, *grid.spec().profiles,
                         [](const SettingProfile& setting) { return profile_of_requests(setting.of_requests); });
}

}  // namespace eonsim
