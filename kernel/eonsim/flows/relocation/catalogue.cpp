// The paper's policies are all combinations of a pair rule and a client rule, tuned as in the paper's table. The
// built-in policies are listed once, and plug-ins are looked up in the registry at each call.
#include "eonsim/flows/relocation/catalogue.h"

#include <array>

#include "eonsim/flows/relocation/lookahead.h"
#include "eonsim/flows/relocation/paper_policy.h"
#include "eonsim/support/error.h"
#include "eonsim/support/registry.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr int kPairRuleCount = 3;
constexpr int kClientRuleCount = 7;

// In the order of PairRule and ClientRule.
constexpr std::array<const char*, kPairRuleCount> kPairRules = {"rb", "tb", "h"};
constexpr std::array<const char*, kClientRuleCount> kClientRules = {"rand", "minr", "maxr", "mint",
                                                                    "maxt", "mind", "maxd"};

// Goścień's tuning table has a row for each pair rule and a column for each client rule. A threshold is 0 where the
// rule does not use it.
constexpr int kAlpha[kPairRuleCount][kClientRuleCount] = {
    {250, 50, 450, 450, 50, 350, 450},    // rb
    {150, 250, 200, 200, 450, 150, 450},  // tb
    {200, 450, 50, 100, 200, 250, 450},   // h
};
constexpr double kBetaR[kPairRuleCount][kClientRuleCount] = {
    {0.4, 0.25, 0.15, 0.45, 0.35, 0.2, 0.35},  // rb
    {},                                        // tb
    {0.15, 0.15, 0.05, 0.15, 0.1, 0.15, 0.2},  // h
};
constexpr double kBetaT[kPairRuleCount][kClientRuleCount] = {
    {},                                       // rb
    {0.4, 0.15, 0.4, 0.2, 0.45, 0.4, 0.55},   // tb
    {0.2, 0.15, 0.25, 0.05, 0.1, 0.05, 0.2},  // h
};

NamedPolicy paper_policy(int row, int column) {
  const auto if_used = [](double beta) { return beta > 0 ? std::optional(beta) : std::nullopt; };
  const auto pair = static_cast<PairRule>(row);
  const auto client = static_cast<ClientRule>(column);
  const bool forecasts =
      pair != PairRule::kRejection || client == ClientRule::kLeastTraffic || client == ClientRule::kMostTraffic;
  return {.name = cat(kPairRules[row], '/', kClientRules[column]),
          .policy = std::make_shared<PaperPolicy>(pair, client),
          .tuning = {.alpha = kAlpha[row][column],
                     .beta_r = if_used(kBetaR[row][column]),
                     .beta_t = if_used(kBetaT[row][column])},
          .uses_forecast = forecasts,
          .uses_dc_load = forecasts};
}

std::vector<NamedPolicy> list_policies() {
  std::vector<NamedPolicy> policies = {{.name = "none", .policy = nullptr, .tuning = {}}};
  for (int row = 0; row < kPairRuleCount; ++row) {
    for (int column = 0; column < kClientRuleCount; ++column) policies.push_back(paper_policy(row, column));
  }
  policies.push_back({.name = "static", .policy = std::make_shared<StaticPolicy>(), .tuning = {.alpha = 300}});
  policies.push_back(
      {.name = "lookahead", .policy = std::make_shared<Lookahead>(), .tuning = {.alpha = 100}, .uses_forecast = true});
  policies.push_back(
      {.name = "resilient", .policy = std::make_shared<Resilient>(), .tuning = {.alpha = 50}, .uses_forecast = true});
  return policies;
}

std::span<const NamedPolicy> built_in_policies() {
  static const std::vector<NamedPolicy> policies = list_policies();
  return policies;
}

// A plug-in may use any setting of relocation, so a grid runs it on all of them.
NamedPolicy added_policy(const std::string& name) {
  return {.name = name,
          .policy = Registry<Policy>::find(name),
          .tuning = {.alpha = 100, .beta_r = 0.0, .beta_t = 0.0},
          .uses_forecast = true,
          .uses_dc_load = true};
}

}  // namespace

std::vector<NamedPolicy> all_policies() {
  std::vector all(built_in_policies().begin(), built_in_policies().end());
  for (const std::string& name : Registry<Policy>::names()) all.push_back(added_policy(name));
  return all;
}

std::span<const NamedPolicy> paper_policies() {
  return built_in_policies().subspan(1, kPairRuleCount * kClientRuleCount);
}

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
