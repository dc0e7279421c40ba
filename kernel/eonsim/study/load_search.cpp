// The load is doubled or halved until two trials bracket the target, and the bracket is then bisected at its geometric
// mean. Two last trials, a little below and above the load found, measure the curve's slope.
#include "eonsim/study/load_search.h"

#include <cmath>
#include <iomanip>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr double kFineEnough = 1.002;  // the ratio of the bracket's ends at which bisection stops
constexpr double kSlopeSpan = 1.05;    // the ratio between the load found and each trial for the slope
constexpr double kLowestLoadTried = 1e-4;
constexpr double kHighestLoadTried = 1e7;

}  // namespace

double rounded_load(double load) { return *to_number<double>(cat(std::setprecision(5), load)); }

void LoadSearch::narrow(const Trial& trial) {
  if (trial.blocking < target_) {
    low_ = trial;
  } else {
    high_ = trial;
  }
  if (low_.load > 0 && high_.load > 0 && high_.load < kFineEnough * low_.load) {
    found_ = target_ - low_.blocking < high_.blocking - target_ ? low_ : high_;
    load_ = rounded_load(found_.load / kSlopeSpan);
    phase_ = Phase::kBelow;
    return;
  }
  if (high_.load == 0) {
    load_ = rounded_load(2 * load_);
  } else if (low_.load == 0) {
    load_ = rounded_load(load_ / 2);
  } else {
    load_ = rounded_load(std::sqrt(low_.load * high_.load));
  }
  if (load_ < kLowestLoadTried || load_ > kHighestLoadTried)
    refuse_flag("target-blocking", "no load blocks ", target_, "; ", trial.load, " Erlang block ", trial.blocking);
}

void LoadSearch::tell(double blocking) {
  const Trial trial = {.load = load_, .blocking = blocking};
  if (phase_ == Phase::kNarrowing) {
    narrow(trial);
  } else if (phase_ == Phase::kBelow) {
    low_ = trial;
    load_ = rounded_load(found_.load * kSlopeSpan);
    phase_ = Phase::kAbove;
  } else {
    high_ = trial;
    load_ = found_.load;
    phase_ = Phase::kDone;
  }
}

std::optional<double> LoadSearch::load_interval(double blocking_ci) const {
  // Blocking grows much like a power of the load, so the slope is taken between logarithms.
  const Trial& below = low_.blocking > 0 ? low_ : found_;
  const double power = std::log(high_.blocking / below.blocking) / std::log(high_.load / below.load);
  if (!(power > 0) || !std::isfinite(power)) return std::nullopt;
  return found_.load * blocking_ci / target_ / power;
}

}  // namespace eonsim
