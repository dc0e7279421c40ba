#include "report/claim.h"

#include "eonsim/study/statistics.h"

namespace eonsim {
namespace {
bool excludes(const Estimate& estimate, double value) { return excludes_zero({estimate.mean - value, estimate.ci}); }
}  // namespace

Claim value_claim(std::string id, std::string text, std::string unit, double paper, Estimate ours, double no_effect) {
  Verdict verdict = excludes(ours, no_effect) ? Verdict::kAgrees : Verdict::kNoise;
  if (excludes(ours, paper)) verdict = Verdict::kDiffers;
  return {std::move(id), std::move(text), std::move(unit), exact(paper), ours, verdict};
}

Claim above_claim(std::string id, std::string text, std::string unit, double bound, Estimate ours) {
  Verdict verdict = ours.mean > bound ? Verdict::kAgrees : Verdict::kDiffers;
  if (!excludes(ours, bound)) verdict = Verdict::kNoise;
  return {std::move(id), std::move(text), std::move(unit), "above " + exact(bound), ours, verdict};
}

Estimate scaled(Estimate estimate, double factor) {
  estimate.mean *= factor;
  if (estimate.ci) *estimate.ci *= factor;
  return estimate;
}

const char* verdict_text(Verdict verdict) {
  if (verdict == Verdict::kNoise) return "cannot be told apart from noise";
  return verdict == Verdict::kAgrees ? "agrees" : "differs";
}

Table claims_table(const std::vector<Claim>& claims) {
  Table table = {"claims",
                 {{"id"},
                  plain("claim"),
                  plain("paper"),
                  {"ours", "ours", 2},
                  {"ours_ci", "±", 2},
                  plain("unit"),
                  plain("verdict")}};
  for (const Claim& claim : claims) {
    table.rows.push_back(
        {claim.id, claim.text, claim.paper, claim.ours.mean, claim.ours.ci, claim.unit, verdict_text(claim.verdict)});
  }
  return table;
}

}  // namespace eonsim
