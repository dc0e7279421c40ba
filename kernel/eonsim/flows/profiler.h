// Fills in a Profile while the iterations run as they always do. Its own work is charged to no phase. NoProfiler takes
// its place in an ordinary run, and compiles to nothing.
#pragma once

#include "eonsim/flows/allocation/quiet_ranges.h"
#include "eonsim/flows/profile.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {

class Profiler {
 public:
  explicit Profiler(Profile* profile) : profile_(*profile) {}

  SearchCounts* search_counts() const { return &profile_.search; }
  void start() { watch_.lap(); }
  // Charges the time since the last lap to a phase.
  void charge(double Profile::* phase) { profile_.*phase += watch_.lap(); }

  // Counts every pair as quiet. count_visit() takes off those that are not.
  template <class Rate>
  void count_changes(const FlowFrames<Rate>& frames, const QuietRanges<Rate>& ranges) {
    const int nodes = frames.layout().nodes;
    profile_.pair_iterations += std::int64_t{nodes} * (nodes - 1);
    // The cloud traffic of a client that reaches no DC is that of the pair of the client with itself.
    for (int pair = 0; pair < nodes * nodes; pair += nodes + 1) {
      if (frames.flow(pair) > 0 || frames.flow_before(pair) > 0) ++profile_.pair_iterations;
    }
    profile_.asleep += ranges.blocked_pairs();
    for (int pair = 0; pair < nodes * nodes; ++pair) {
      if (ranges.is_blocked(pair)) continue;
      if (frames.flow(pair) > frames.flow_before(pair)) ++profile_.quiet_increases;
      if (frames.flow(pair) < frames.flow_before(pair)) ++profile_.quiet_decreases;
    }
    next_to_explain_ = 0;
    watch_.lap();
  }
  void count_visit(const Ledger& ledger, int pair, bool was_blocked);
  void count_vain_waking() {
    --profile_.asleep;
    ++profile_.woken_in_vain;
  }
  // A quiet pair that is displaced before its turn gets a visit, as one that was blocked does.
  void count_displacement(const auto& frames, int pair) {
    if (frames.flow(pair) > frames.flow_before(pair)) --profile_.quiet_increases;
    if (frames.flow(pair) < frames.flow_before(pair)) --profile_.quiet_decreases;
    ++profile_.asleep;
  }
  void count_rise_within_lightpath() { ++profile_.increases_within_lightpath; }
  void count_blocking(bool was_blocked) {
    if (!was_blocked) ++profile_.newly_blocked;
  }

  // Finds the cause for each blocked pair whose turn has passed, before a later pair changes the spectrum.
  template <class Rate>
  void explain_rejections_before(int later_pair, const State& state, const QuietRanges<Rate>& ranges) {
    if (ranges.blocked_pairs() == 0) {
      next_to_explain_ = later_pair;
      return;
    }
    charge(&Profile::allocator_seconds);
    for (; next_to_explain_ < later_pair; ++next_to_explain_) {
      if (ranges.is_blocked(next_to_explain_))
        explain_rejection(state, next_to_explain_, ranges.missing(next_to_explain_));
    }
    watch_.lap();
  }

 private:
  void explain_rejection(const State& state, int pair, Mbps missing);

  Profile& profile_;
  Stopwatch watch_;
  int next_to_explain_ = 0;
};

struct NoProfiler {
  explicit NoProfiler(Profile* /*profile*/) {}

  static SearchCounts* search_counts() { return nullptr; }
  void start() {}
  void charge(double Profile::* /*phase*/) {}
  void count_changes(const auto& /*frames*/, const auto& /*ranges*/) {}
  void count_visit(const Ledger& /*ledger*/, int /*pair*/, bool /*was_blocked*/) {}
  void count_vain_waking() {}
  void count_displacement(const auto& /*frames*/, int /*pair*/) {}
  void count_rise_within_lightpath() {}
  void count_blocking(bool /*was_blocked*/) {}
  void explain_rejections_before(int /*later_pair*/, const State& /*state*/, const auto& /*ranges*/) {}
};

}  // namespace eonsim
