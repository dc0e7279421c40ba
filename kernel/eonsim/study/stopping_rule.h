// When a setting of the request model has had enough runs. Without a rule it gets the grid's replications. A rule may
// ask for a precision, for the load that meets a target blocking, or for both.
#pragma once

#include <array>
#include <optional>

#include "eonsim/study/request_grid.h"
#include "eonsim/study/study.h"

namespace eonsim {

struct StoppingRule {
  static constexpr std::array kNames = {"precision", "max-requests", "target-blocking"};
  static constexpr double kDefaultMaxRequests = 1e10;

  // Reads those flags of kNames that are given.
  static StoppingRule of(const Flags& flags);

  double most_requests() const { return max_requests.value_or(kDefaultMaxRequests); }
  // The rule as a manifest records it. It is empty if there is neither a precision nor a target.
  Flags flags() const;

  // Replications are added until the interval's half-width is this share of the mean blocking.
  std::optional<double> precision = std::nullopt;
  // A load gets no further replications for the sake of precision once it has had so many requests.
  std::optional<double> max_requests = std::nullopt;
  // If given, a search finds the load that blocks this share, and starts from the grid's load.
  std::optional<double> blocking = std::nullopt;
};

// Refuses what cannot be combined, and gives notice of flags that do nothing.
void check_stopping_rule(const RequestGrid& grid, const ExecutionContext& execution, const StoppingRule& stopping,
                         bool with_baseline);

}  // namespace eonsim
