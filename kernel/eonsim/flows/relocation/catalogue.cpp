#include "eonsim/flows/relocation/catalogue.h"

#include <array>

#include "eonsim/flows/relocation/lookahead.h"
#include "eonsim/flows/relocation/paper_policy.h"
#include "eonsim/support/error.h"
#include "eonsim/support/registry.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// In the order of PairRule and ClientRule.
constexpr std::array<const char*, 3> kPairRules = {"rb", "tb", "h"};
constexpr std::array<const char*, 7> kClientRules = {"rand", "minr", "maxr", "mint", "maxt", "mind", "maxd"};

// Goścień's tuning table, a row for each pair rule; 0 where a rule has no such threshold.
constexpr int kAlpha[3][7] = {{250, 50, 450, 450, 50, 350, 450},  //
                              {150, 250, 200, 200, 450, 150, 450},
                              {200, 450, 50, 100, 200, 250, 450}};
constexpr double kBetaR[3][7] = {
    {0.4, 0.25, 0.15, 0.45, 0.35, 0.2, 0.35}, {}, {0.15, 0.15, 0.05, 0.15, 0.1, 0.15, 0.2}};
constexpr double kBetaT[3][7] = {{}, {0.4, 0.15, 0.4, 0.2, 0.45, 0.4, 0.55}, {0.2, 0.15, 0.25, 0.05, 0.1, 0.05, 0.2}};

std::vector<NamedPolicy> list_policies() {
  const auto used = [](double beta) { return beta > 0 ? std::optional(beta) : std::nullopt; };
  std::vector<NamedPolicy> policies = {{"none", nullptr, {}}};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 7; ++column) {
      const auto pair = static_cast<PairRule>(row);
      const auto client = static_cast<ClientRule>(column);
      const bool forecasts =
          pair != PairRule::kRejection || client == ClientRule::kLeastTraffic || client == ClientRule::kMostTraffic;
      policies.push_back({cat(kPairRules[row], '/', kClientRules[column]),
                          std::make_shared<PaperPolicy>(pair, client),
                          {kAlpha[row][column], used(kBetaR[row][column]), used(kBetaT[row][column])},
                          forecasts,
                          forecasts});
    }
  }
  policies.push_back({"static", std::make_shared<StaticPolicy>(), {.alpha = 300}});
  policies.push_back({"lookahead", std::make_shared<Lookahead>(), {.alpha = 100}, true});
  policies.push_back({"resilient", std::make_shared<Resilient>(), {.alpha = 50}, true});
  return policies;
}

std::span<const NamedPolicy> built_in_policies() {
  static const std::vector<NamedPolicy> policies = list_policies();
  return policies;
}

// It may use any setting of relocation, so a grid runs it on all of them.
NamedPolicy added_policy(const std::string& name) {
  return {name, Registry<Policy>::find(name), {100, 0.0, 0.0}, true, true};
}

}  // namespace

std::vector<NamedPolicy> all_policies() {
  std::vector all(built_in_policies().begin(), built_in_policies().end());
  for (const std::string& name : Registry<Policy>::names()) all.push_back(added_policy(name));
  return all;
}

std::span<const NamedPolicy> paper_policies() { return built_in_policies().subspan(1, 21); }

NamedPolicy find_policy(std::string_view name) {
  const std::string wanted = lower(name);
  for (const NamedPolicy& policy : built_in_policies()) {
    if (policy.name == wanted) return policy;
  }
  if (NamedPolicy added = added_policy(wanted); added.policy) return added;
  std::vector<std::string> names;
  for (const NamedPolicy& policy : all_policies()) names.push_back(policy.name);
  refuse_flag("policy", "unknown policy ", quote(name), "; the valid ones are ", join(names, ", "));
}

}  // namespace eonsim
