// Reads a tuning table. A policy takes only the values that it has in the paper's table, and its other cells are
// ignored.
#include <algorithm>

#include "eonsim/formats/text/csv.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"
#include "experiments/experiments.h"

namespace eonsim {

TuningTable read_tuning(const std::string& path) {
  constexpr double kLargestThreshold = 1000;
  enum : std::uint8_t { kPolicy, kAlpha, kBetaR, kBetaT };
  const auto number = [](std::string_view name) { return Field{.names = {name}, .required = true, .numeric = true}; };
  ReadContext reading;  // its notices would only name the results that tune prints beside the settings
  Records records(reading.open(path), reading);
  CsvReader csv(records, "tuned", {{{"policy"}}, number("alpha"), number("betar"), number("betat")});
  csv.need_header();
  TuningTable table;
  const std::vector<NamedPolicy> policies = all_policies();
  while (csv.next()) {
    const auto policy = std::ranges::find(policies, lower(csv.text(kPolicy)), &NamedPolicy::name);
    if (policy == policies.end()) csv.refuse_value(kPolicy, "is unknown");
    if (table.contains(policy->name)) csv.refuse_value(kPolicy, "is listed twice");
    Tuning tuning = policy->tuning;
    if (tuning.alpha) tuning.alpha = static_cast<int>(csv.whole_number(kAlpha, 1, kMaxIterations));
    if (tuning.beta_r) tuning.beta_r = csv.number(kBetaR, 0, kLargestThreshold);
    if (tuning.beta_t) tuning.beta_t = csv.number(kBetaT, 0, kLargestThreshold);
    table[policy->name] = tuning;
  }
  if (table.empty()) refuse_at(path, 1, "the file lists no policies");
  return table;
}

}  // namespace eonsim
