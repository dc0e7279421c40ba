// Public: everything that a program needs to run eonsim (docs/how-to/write-an-algorithm.md).
// Bad input comes back as kInvalidArgument; a plug-in's illegal call, or any exception of its own, as kAborted.
#pragma once

// Older versions of Abseil include <ciso646>, whose #warning would stop a program that is built with -Werror.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wcpp"
#include <absl/status/statusor.h>
#pragma GCC diagnostic pop

#include <concepts>
#include <memory>
#include <string_view>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/plugins.h"
#include "eonsim/scenario.h"

namespace eonsim {

std::string_view version();

// The network that the settings name, as a scenario would use it.
absl::StatusOr<Network> load_network(const CommonSettings& settings);

// The same, where a preset may choose it. As a template, this leaves load_network({}) with one meaning.
template <std::same_as<PoissonScenario> Settings>
absl::StatusOr<Network> load_network(const Settings& settings);

absl::StatusOr<Metrics> simulate(const Scenario& scenario, const Options& options = {});

// Runs every scenario with seeds seed … seed + replications − 1, in parallel, and shares all that they can share.
// The result is indexed by scenario, then by replication.
absl::StatusOr<std::vector<std::vector<Metrics>>> simulate_all(const std::vector<Scenario>& scenarios, int replications,
                                                               const Options& options = {});
absl::StatusOr<std::vector<std::vector<PoissonMetrics>>> simulate_all(const std::vector<PoissonScenario>& scenarios,
                                                                      int replications, const Options& options = {});

// The load that no algorithm can pass while it blocks at most `target_blocking`, as a mean over seeds seed … seed +
// replications − 1. The search starts from the scenario's load, and gives NaN if it finds none.
absl::StatusOr<double> erlang_bound(const PoissonScenario& scenario, double target_blocking, int replications,
                                    const Options& options = {});

// Of each carrier, over the spans or over the shortest path between two nodes of the settings' network.
absl::StatusOr<std::vector<SignalQuality>> gsnr(const std::vector<Carrier>& carriers, const std::vector<Span>& spans,
                                                const CommonSettings& settings = {}, const Options& options = {});
absl::StatusOr<std::vector<Span>> spans_between(const std::string& from, const std::string& to,
                                                const CommonSettings& settings = {});

// Student's t over replications: estimate(runs, &Metrics::bbp).
Estimate estimate(const std::vector<Metrics>& runs, double Metrics::* metric);
Estimate estimate(const std::vector<PoissonMetrics>& runs, double PoissonMetrics::* metric);
// The baseline's metric minus the other's, paired by replication. It is NaN unless both have as many runs.
Estimate gain(const std::vector<Metrics>& baseline, const std::vector<Metrics>& other, double Metrics::* metric);
Estimate gain(const std::vector<PoissonMetrics>& baseline, const std::vector<PoissonMetrics>& other,
              double PoissonMetrics::* metric);

// Makes an algorithm known by a name, which scenarios and flags then take like a built-in one's. Call it before
// anything runs.
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Heuristic> plugin);
absl::Status add_plugin(const std::string& name, std::shared_ptr<const StatefulHeuristic> plugin);
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Policy> plugin);
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Allocator> plugin);
absl::Status add_plugin(const std::string& name, std::shared_ptr<const Forecaster> plugin);

// A run to step through. Once a step has failed, every later one gives the same error.
class Run {
 public:
  static absl::StatusOr<Run> start(const Scenario& scenario, const Options& options = {});
  Run(Run&& other) noexcept;
  Run& operator=(Run&& other) noexcept;
  ~Run();

  // Stops early at the run's end.
  absl::Status step(int iterations = 1);
  absl::Status finish();
  // Takes effect in the next iteration. An illegal move, as is any after the last iteration, changes nothing.
  absl::Status relocate(const Move& move);
  // An independent copy, which may go on on another thread.
  Run fork() const;

  int iteration() const;  // the last one done
  bool finished() const;
  Metrics metrics() const;  // so far
  const Network& network() const;
  const std::vector<int>& dcs() const;
  // Each node's DC for the next iteration, whose failures and repairs have already moved their clients. It is −1 for a
  // DC, and for a node that reaches none.
  const std::vector<int>& assignment() const;

 private:
  struct Parts;
  explicit Run(std::unique_ptr<Parts> parts);
  std::unique_ptr<Parts> parts_;
};

// A run of requests to step through. Once a step has failed, every later one gives the same error.
class PoissonRun {
 public:
  static absl::StatusOr<PoissonRun> start(const PoissonScenario& scenario, const Options& options = {});
  PoissonRun(PoissonRun&& other) noexcept;
  PoissonRun& operator=(PoissonRun&& other) noexcept;
  ~PoissonRun();

  // The request to decide, over the spectrum as it finds it; nothing at the run's end. Valid until it is decided.
  std::optional<Request> next() const;
  // An illegal channel changes nothing.
  absl::Status place(const Channel& channel);
  absl::Status reject();
  // The scenario's heuristic decides. It stops early at the run's end.
  absl::Status step(std::int64_t requests = 1);
  absl::Status finish();
  // An independent copy, which meets the same requests and may go on on another thread.
  PoissonRun fork() const;

  bool finished() const;
  PoissonMetrics metrics() const;  // so far; zero during the warm-up
  const Network& network() const;

 private:
  struct Parts;
  explicit PoissonRun(std::unique_ptr<Parts> parts);
  std::unique_ptr<Parts> parts_;
};

}  // namespace eonsim
