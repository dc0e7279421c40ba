// Studies of the request model.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "eonsim/study/request_grid.h"
#include "eonsim/study/study.h"
#include "eonsim/study/summary.h"

namespace eonsim {

// When a setting has had enough runs.
struct StoppingRule {
  static constexpr std::array kNames = {"precision", "max-requests", "target-blocking"};
  // From those of these flags that are given.
  static StoppingRule of(const Flags& flags);

  // Replications are added until the interval is this share of the mean, or a load has had `max_requests`.
  std::optional<double> precision = std::nullopt;
  std::optional<double> max_requests = std::nullopt;
  double most_requests() const { return max_requests.value_or(1e10); }
  // The load is not the grid's, but the one that blocks this share.
  std::optional<double> blocking = std::nullopt;

  Flags flags() const;  // none without a goal
};

// Refuses what cannot be combined, and gives notice of flags that do nothing.
void check_stopping_rule(const RequestGrid& grid, const ExecutionContext& execution, const StoppingRule& stopping,
                         bool with_baseline);

// A point for each setting of the grid. A rank other than 0 gets none. `each` hears of every run, at any load tried.
std::vector<RequestSummary> run_curves(const RequestGrid& grid, const ExecutionContext& execution,
                                       const StoppingRule& stopping, const Study::Consume& each = {});

}  // namespace eonsim
