// The results of a run, as columns of CSV, stored folders and Python.
#pragma once

#include <optional>
#include <span>
#include <type_traits>
#include <vector>

#include "eonsim/scenario.h"
#include "eonsim/settings/setting.h"

namespace eonsim {

template <class Settings>
struct Column {
  const char* name;
  double Settings::* value;
  const char* help;
  // The flags that turn the column on, separated by spaces. Without any, it is always stored and printed.
  const char* flags = nullptr;
  // Such a column is printed after all those that release 1.1 has, which so keep their places.
  bool is_after_1_1 = false;
};

// Whether any of a flag's values turns its columns on. It is off if it is absent, "none", "false", or "reach" as for
// --physics. Only an allocator that pre-empts turns --allocator on.
bool turns_columns_on(const Flags& flags, const std::string& name);

// The columns of a study with these flags.
template <class Settings>
std::vector<Column<Settings>> columns_for(std::span<const Column<Settings>> all, const Flags& flags) {
  const auto is_on = [&](const std::string& name) { return turns_columns_on(flags, name); };
  std::vector<Column<Settings>> columns;
  for (const auto& column : all) {
    if (column.flags == nullptr || std::ranges::any_of(split(column.flags, ' '), is_on)) columns.push_back(column);
  }
  return columns;
}

// The value that a result such as blocking has in a run without any loss. Nothing for a result that counts no losses.
std::optional<double> without_events(double Metrics::* metric);
std::optional<double> without_events(double PoissonMetrics::* metric);

std::span<const Column<Metrics>> metric_columns();
std::span<const Column<PoissonMetrics>> poisson_columns();

template <class Result>
std::span<const Column<Result>> all_columns() {
  if constexpr (std::is_same_v<Result, Metrics>) {
    return metric_columns();
  } else {
    return poisson_columns();
  }
}

// A grid may have a feature on in some rows only. In the others, its columns get their true value or none, in place of
// the 0 that the structs have.
Metrics for_table(Metrics metrics, const Scenario& scenario);
PoissonMetrics for_table(PoissonMetrics metrics, const PoissonScenario& scenario);

}  // namespace eonsim
