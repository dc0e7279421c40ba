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

// Of the paper's figure, taken as exact, against our interval.
enum class Verdict : std::uint8_t { kAgrees, kDiffers, kNoise };

// How the paper gets a figure from runs, in the claim's unit.
struct Estimator {
  std::vector<Values> treatments;
  Statistic statistic;
};

// A claim on fresh seeds: what five-seed studies of them report, in rising order, and what all of them show.
struct Trial {
  Values shared;
  Values independent;
  Estimate fresh;
  std::size_t seeds;
};

struct Claim {
  std::string id;
  std::string text;
  std::string unit;
  double paper;
  bool is_bound;  // the paper says only that the value lies above its figure
  Estimate ours;  // in that unit
  Verdict verdict;
  Estimator estimator;              // a claim about run time has none,
  std::optional<Trial> trial = {};  // and so none of this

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

// The answers to the two questions, in words.
const char* gives_figure(const Claim& claim, const Trial& trial);
const char* effect_remains(const Claim& claim, const Trial& trial);
const char* verdict_text(Verdict verdict);

Table claims_table(const std::vector<Claim>& claims);

}  // namespace eonsim
