// Verdicts on the paper's claims, by rules that look only at the runs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cli/table.h"
#include "eonsim/scenario.h"

namespace eonsim {

enum class Verdict : std::uint8_t { kAgrees, kDiffers, kNoise };

struct Claim {
  std::string id;
  std::string text;
  std::string unit;
  std::string paper;
  Estimate ours;  // in that unit
  Verdict verdict;
};

inline constexpr const char* kVerdictRule =
    "A figure of the paper differs if it lies outside our 95% interval. It agrees if it lies inside, and the interval "
    "leaves out “no effect”. If the interval holds both, it cannot be told apart from noise. A claim of the form “at "
    "least” or “best” agrees if the whole interval bears it out, and differs if the whole interval contradicts it. "
    "The paper gives no intervals, so its figures are taken as exact.";

// The paper gives a value; `no_effect` is what we would find if nothing were going on.
Claim value_claim(std::string id, std::string text, std::string unit, double paper, Estimate ours,
                  double no_effect = 0);
// The paper says that something lies above a bound.
Claim above_claim(std::string id, std::string text, std::string unit, double bound, Estimate ours);

Estimate scaled(Estimate estimate, double factor);
const char* verdict_text(Verdict verdict);
Table claims_table(const std::vector<Claim>& claims);

}  // namespace eonsim
