#pragma once

#include "eonsim/study/sweep.h"

namespace eonsim {

struct PoissonPlan {
  PoissonScenario scenario;  // as given, without its defaults
  std::vector<double> loads;
  int replications = 5;
  // If set, replications are added until the interval is this share of the mean, or a load has had `max_requests`.
  std::optional<double> precision = std::nullopt;
  double max_requests = 1e10;

  PoissonScenario run(double erlang, std::uint64_t replication) const;
  Flags description() const;
};

struct PoissonPoint {
  double erlang = 0;
  Sample blocking;
  Sample bandwidth_blocking;
  Sample spectrum_use;
  double requests = 0;
  double seconds = 0;

  bool within(double precision) const;
};

std::vector<PoissonPoint> run_poisson(const PoissonPlan& plan, const Venue& venue);

}  // namespace eonsim
