// The request model as a problem to learn from (docs/reference/python.md). An environment turns a run's next request
// into numbers, and an agent's action into a channel. Python's Gymnasium classes are thin layers over it.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/requests/request_run.h"

namespace eonsim {

// What an agent sees and may do. An action names a path and a window of slices, or blocks the request. Many
// environments share one.
struct EnvironmentSpec {
  // The world's number of requests becomes the length of an episode. A window of 0 is the whole band.
  EnvironmentSpec(RequestWorld played, int window, bool shows_spectrum, bool shows_holding);

  int actions() const { return paths * windows + 1; }
  int values() const;

  std::int64_t episode;  // requests; a replayed file's own end counts instead
  int nodes;
  int paths;
  int window;
  int windows;
  bool shows_spectrum;
  bool shows_holding;
  std::shared_ptr<const RequestWorld> world;
};

// A run of requests, as numbers for an agent to learn from.
class Environment {
 public:
  // The world's heuristic plays the warm-up.
  Environment(const EnvironmentSpec& spec, std::uint64_t seed);

  // Writes as many values as the spec says, and says of each action whether it is allowed. It must precede each step.
  void observe(float* values, bool* allowed);
  // True if the request is carried. The action is in range.
  bool step(int action);
  bool episode_is_over() const { return run_.finished() || run_.number() - start_ >= spec_->episode; }
  // The network stays as it is.
  void start_episode();

  // The choice of this environment's own copy of a built-in heuristic, which learns from the requests it is asked
  // about.
  std::optional<Channel> ask(const StatefulHeuristic& prototype);
  std::optional<Channel> ask(const Heuristic& heuristic);
  // Nothing if the action blocks the request.
  std::optional<Channel> channel_of(int action) const;
  // The one whose window holds the channel's first slice.
  int action_of(const std::optional<Channel>& channel) const;
  void prefetch(int stage) const {
    __builtin_prefetch(stage == 0 ? static_cast<const void*>(this) : firsts_.data());
    run_.prefetch(stage);
  }
  const RequestRun& run() const { return run_; }

 private:
  void observe_candidates(float* values);
  void show_spectrum(float* values) const;
  void allow_windows(int path, bool* allowed) const;

  const EnvironmentSpec* spec_;
  std::int64_t start_ = 0;
  std::vector<std::int16_t> firsts_;  // first-fit on each path, as observe() found it
  RequestRun run_;
  std::map<const StatefulHeuristic*, Cloned<StatefulHeuristic>> advisers_;
};

}  // namespace eonsim
