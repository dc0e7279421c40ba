#include "report/claim.h"

#include <algorithm>

namespace eonsim {
namespace {

bool excludes(const Estimate& estimate, double value) { return excludes_zero({estimate.mean - value, estimate.ci}); }

bool is_usual(const Claim& claim, const Values& studies) {
  if (claim.is_bound) return percentile(studies, 97.5) > claim.paper;
  return percentile(studies, 2.5) <= claim.paper && claim.paper <= percentile(studies, 97.5);
}

double share_above(const Values& studies, double figure) {
  return static_cast<double>(studies.end() - std::ranges::upper_bound(studies, figure)) /
         static_cast<double>(studies.size());
}

}  // namespace

Claim value_claim(std::string id, std::string text, std::string unit, double paper, Estimate ours, Estimator estimator,
                  double no_effect) {
  Verdict verdict = excludes(ours, no_effect) ? Verdict::kAgrees : Verdict::kNoise;
  if (excludes(ours, paper)) verdict = Verdict::kDiffers;
  return {std::move(id), std::move(text), std::move(unit), paper, false, ours, verdict, std::move(estimator)};
}

Claim above_claim(std::string id, std::string text, std::string unit, double bound, Estimate ours,
                  Estimator estimator) {
  Verdict verdict = ours.mean > bound ? Verdict::kAgrees : Verdict::kDiffers;
  if (!excludes(ours, bound)) verdict = Verdict::kNoise;
  return {std::move(id), std::move(text), std::move(unit), bound, true, ours, verdict, std::move(estimator)};
}

Estimator difference(Values first, Values second, double factor) {
  return {{std::move(first), std::move(second)},
          [factor](const Values& means) { return factor * (means[0] - means[1]); }};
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
    claim.trial = {studies(Seeding::kShared), studies(Seeding::kIndependent), fresh->ours,
                   fresh->estimator.treatments[0].size()};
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
                  {"protocol_low", "five seeds: from", 2},
                  {"protocol_median"},
                  {"protocol_high", "to", 2},
                  {"protocol_above"},
                  {"independent_low", "independent: from", 2},
                  {"independent_median"},
                  {"independent_high", "to", 2},
                  {"independent_above"},
                  {"gives_figure", "gives it"},
                  {"fresh", "fresh seeds", 2},
                  {"fresh_ci", "±", 2},
                  plain("remains"),
                  {"fresh_seeds"}}};
  for (const Claim& claim : claims) {
    Cells& row = table.rows.emplace_back(Cells{claim.id, claim.text, claim.paper_text(), claim.ours.mean, claim.ours.ci,
                                               claim.unit, verdict_text(claim.verdict)});
    if (const auto& trial = claim.trial) {
      for (const Values* studies : {&trial->shared, &trial->independent}) {
        row.insert(row.end(), {percentile(*studies, 2.5), percentile(*studies, 50), percentile(*studies, 97.5),
                               share_above(*studies, claim.paper)});
      }
      row.insert(row.end(), {gives_figure(claim, *trial), trial->fresh.mean, trial->fresh.ci,
                             effect_remains(claim, *trial), trial->seeds});
    }
    row.resize(table.headings.size());
  }
  return table;
}

}  // namespace eonsim
