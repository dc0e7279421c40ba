// Every verdict follows from a 95% interval or range by a fixed rule, so that the report's wording cannot lean either
// way.
#include "report/claim.h"

#include <algorithm>

namespace eonsim {
namespace {

bool excludes(const Estimate& estimate, double value) { return excludes_zero({estimate.mean - value, estimate.ci}); }

// Whether the paper's figure is one that such studies would commonly report.
bool is_usual(const Claim& claim, const Values& studies) {
  const StudyRange range = range_of_studies(studies);
  if (claim.is_bound) return range.high > claim.paper;
  return range.low <= claim.paper && claim.paper <= range.high;
}

double share_above(const Values& studies, double figure) {
  return static_cast<double>(studies.end() - std::ranges::upper_bound(studies, figure)) /
         static_cast<double>(studies.size());
}

}  // namespace

StudyRange range_of_studies(const Values& studies) {
  return {.low = percentile(studies, 2.5), .median = percentile(studies, 50), .high = percentile(studies, 97.5)};
}

Claim value_claim(std::string id, std::string text, std::string unit, double paper, Estimate ours, Estimator estimator,
                  double no_effect) {
  Verdict verdict = excludes(ours, no_effect) ? Verdict::kAgrees : Verdict::kNoise;
  if (excludes(ours, paper)) verdict = Verdict::kDiffers;
  return {.id = std::move(id),
          .text = std::move(text),
          .unit = std::move(unit),
          .paper = paper,
          .is_bound = false,
          .ours = ours,
          .verdict = verdict,
          .estimator = std::move(estimator)};
}

Claim above_claim(std::string id, std::string text, std::string unit, double bound, Estimate ours,
                  Estimator estimator) {
  Verdict verdict = ours.mean > bound ? Verdict::kAgrees : Verdict::kDiffers;
  if (!excludes(ours, bound)) verdict = Verdict::kNoise;
  return {.id = std::move(id),
          .text = std::move(text),
          .unit = std::move(unit),
          .paper = bound,
          .is_bound = true,
          .ours = ours,
          .verdict = verdict,
          .estimator = std::move(estimator)};
}

Estimator difference(Values first, Values second, double factor) {
  return {.treatments = {std::move(first), std::move(second)},
          .statistic = [factor](const Values& means) { return factor * (means[0] - means[1]); }};
}

Estimate scaled(Estimate estimate, double factor) {
  estimate.mean *= factor;
  if (estimate.ci) *estimate.ci *= factor;
  return estimate;
}

void try_claims(std::vector<Claim>& claims, const std::vector<Claim>& on_fresh_seeds) {
  for (Claim& claim : claims) {
    const auto fresh = std::ranges::find(on_fresh_seeds, claim.id, &Claim::id);
    if (fresh == on_fresh_seeds.end() || !fresh->estimator.statistic) continue;
    const auto studies = [&](Seeding seeding) {
      return resample(fresh->estimator.treatments, kPaperSeeds, seeding, fresh->estimator.statistic);
    };
    claim.trial = Trial{.shared = studies(Seeding::kShared),
                        .independent = studies(Seeding::kIndependent),
                        .fresh = fresh->ours,
                        .seeds = fresh->estimator.treatments[0].size()};
  }
}

const char* gives_figure(const Claim& claim, const Trial& trial) {
  if (is_usual(claim, trial.shared)) return is_usual(claim, trial.independent) ? "yes" : "if shared";
  return is_usual(claim, trial.independent) ? "if independent" : "no";
}

const char* effect_remains(const Claim& claim, const Trial& trial) {
  if (!excludes_zero(trial.fresh)) return "no";
  if (trial.fresh.mean < 0) return "reversed";
  return trial.fresh.mean < claim.paper && excludes(trial.fresh, claim.paper) ? "smaller" : "yes";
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
                  {"ours"},
                  {"ours_ci"},
                  plain("unit"),
                  {"verdict"},
                  with_decimals("protocol_low", "five seeds: from", 2),
                  {"protocol_median"},
                  with_decimals("protocol_high", "to", 2),
                  {"protocol_above"},
                  with_decimals("independent_low", "independent: from", 2),
                  {"independent_median"},
                  with_decimals("independent_high", "to", 2),
                  {"independent_above"},
                  {"gives_figure", "gives it"},
                  with_decimals("fresh", "fresh seeds", 2),
                  with_decimals("fresh_ci", "±", 2),
                  plain("remains"),
                  {"fresh_seeds"}}};
  for (const Claim& claim : claims) {
    Cells& row = table.rows.emplace_back(Cells{claim.id, claim.text, claim.paper_text(), claim.ours.mean, claim.ours.ci,
                                               claim.unit, verdict_text(claim.verdict)});
    if (const auto& trial = claim.trial) {
      for (const Values* studies : {&trial->shared, &trial->independent}) {
        const StudyRange range = range_of_studies(*studies);
        row.insert(row.end(), {range.low, range.median, range.high, share_above(*studies, claim.paper)});
      }
      row.insert(row.end(), {gives_figure(claim, *trial), trial->fresh.mean, trial->fresh.ci,
                             effect_remains(claim, *trial), trial->seeds});
    }
    row.resize(table.headings.size());
  }
  return table;
}

}  // namespace eonsim
