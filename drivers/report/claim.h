// The paper's claims, and the rules that judge them from the runs alone.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/table.h"
#include "eonsim/study/statistics.h"

namespace eonsim {

inline constexpr int kPaperSeeds = 5;

// How the paper's figure, taken as exact, compares with our interval.
enum class Verdict : std::uint8_t { kAgrees, kDiffers, kNoise };

// How the paper gets a figure from runs. A treatment is one setting's result on each seed, and the statistic turns the
// treatments' means into the figure, in the claim's unit.
struct Estimator {
  std::vector<Values> treatments;
  Statistic statistic;
};

// A claim, tried on fresh seeds. Many studies of five seeds are drawn from those, and their figures are in rising
// order.
struct Trial {
  Values shared;       // the figures of studies in which all settings have the same seeds
  Values independent;  // the figures of studies in which each setting has its own
  Estimate fresh;      // our estimate on all the seeds
  std::size_t seeds;
};

// The median and the 95% range of the figures of many studies.
struct StudyRange {
  double low;
  double median;
  double high;
};

StudyRange range_of_studies(const Values& studies);

struct Claim {
  std::string id;
  std::string text;
  std::string unit;
  double paper;
  bool is_bound;  // the paper says only that the value lies above its figure
  Estimate ours;  // in `unit`
  Verdict verdict;
  Estimator estimator;              // empty for a claim about run time
  std::optional<Trial> trial = {};  // only for a claim with an estimator

  std::string paper_text() const { return (is_bound ? "above " : "") + exact(paper); }
};

// The paper gives a value; `no_effect` is what we would find if nothing were going on.
Claim value_claim(std::string id, std::string text, std::string unit, double paper, Estimate ours, Estimator estimator,
                  double no_effect = 0);
// The paper says that something lies above a bound.
Claim above_claim(std::string id, std::string text, std::string unit, double bound, Estimate ours, Estimator estimator);

// The first treatment's mean minus the second's, times a factor.
Estimator difference(Values first, Values second, double factor);
Estimate scaled(Estimate estimate, double factor);

// Gives each claim its trial, from the claim of the same id on fresh seeds.
void try_claims(std::vector<Claim>& claims, const std::vector<Claim>& on_fresh_seeds);

// In words, whether studies of five seeds would give the paper's figure.
const char* gives_figure(const Claim& claim, const Trial& trial);
// In words, whether the effect shows on all the fresh seeds.
const char* effect_remains(const Claim& claim, const Trial& trial);
const char* verdict_text(Verdict verdict);

Table claims_table(const std::vector<Claim>& claims);

}  // namespace eonsim
