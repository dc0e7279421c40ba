#include <algorithm>

#include "eonsim/formats/text/csv.h"
#include "eonsim/support/limits.h"
#include "experiments/experiments.h"

namespace eonsim {

TuningTable read_tuning(const std::string& path) {
  enum : std::uint8_t { kPolicy, kAlpha, kBetaR, kBetaT };
  const auto number = [](std::string_view name) { return Field{{name}, {}, true, true}; };
  CsvReader csv(Lines::of_file(path, kMaxFileBytes), {{{"policy"}}, number("alpha"), number("betar"), number("betat")});
  TuningTable table;
  while (csv.next()) {
    const auto policy = std::ranges::find(all_policies(), lower(csv.text(kPolicy)), &NamedPolicy::name);
    if (policy == all_policies().end()) csv.refuse_value(kPolicy, "is unknown");
    if (table.contains(policy->name)) csv.refuse_value(kPolicy, "is listed twice");
    Tuning tuning = policy->tuning;
    if (tuning.alpha) {
      tuning.alpha = static_cast<int>(csv.number(kAlpha, 1, kMaxIterations));
      if (*tuning.alpha != csv.number(kAlpha)) csv.refuse_value(kAlpha, "is not a whole number");
    }
    if (tuning.beta_r) tuning.beta_r = csv.number(kBetaR, 0, 1000);
    if (tuning.beta_t) tuning.beta_t = csv.number(kBetaT, 0, 1000);
    table[policy->name] = tuning;
  }
  if (table.empty()) refuse_at(path, 1, "the file lists no policies");
  return table;
}

}  // namespace eonsim
