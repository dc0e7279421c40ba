// Runs that a program steps through. The public Run and PoissonRun, and Python's classes of those names, are thin
// layers over these, and so share their rules: an illegal call changes nothing, and any other failure ends the run, as
// it may leave it in the middle of a step. A copy is a fork.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/flows/flow_run.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/setup.h"

namespace eonsim {

// It is called now and then during a long step, and may throw to stop the step. That leaves the run whole.
using Poll = std::function<void()>;

class SteppedFlowRun {
 public:
  // The scenario has its defaults, and fits its network.
  SteppedFlowRun(const Setup& setup, const Scenario& scenario);

  const FlowRun& run() const { return run_; }
  bool has_failed() const { return failure_ != nullptr; }

  // It stops early at the run's end. After a failure, it throws that again.
  void step(int iterations, const Poll& poll = {});
  void relocate(const Move& move);
  // What another policy would do now. It changes nothing.
  std::vector<Move> ask(const RelocationSpec& policy) const;

 private:
  FlowRun run_;
  std::exception_ptr failure_;
};

class SteppedRequestRun {
 public:
  // The scenario has its defaults.
  SteppedRequestRun(const Setup& setup, const PoissonScenario& scenario);

  const RequestRun& run() const { return run_; }
  bool has_failed() const { return failure_ != nullptr; }

  // Nothing at the run's end, or after a failure.
  std::optional<Request> next() const;
  // Throws if decide() would be an illegal call.
  void check_decision(const std::optional<Channel>& channel) const;
  // Carries the request on this channel, or blocks it. After a failure, it throws that again.
  void decide(const std::optional<Channel>& channel);
  // It stops early at the run's end. After a failure, it throws that again.
  void step(std::int64_t requests, const Poll& poll = {});

 private:
  std::string name() const;

  RequestRun run_;
  std::exception_ptr failure_;
};

}  // namespace eonsim
