// One run's relocation: when its policy gets a try, what the policy is shown, and what it decides. This lies outside
// the state, so that runs with different policies can share a state for as long as they agree.
#pragma once

#include "eonsim/flows/forecast/forecasts.h"
#include "eonsim/flows/state.h"

namespace eonsim {

// What a DC's forecast load is made of, as --dc-load says.
enum class DcLoad : std::uint8_t { kService, kNode };

struct RelocationSpec {
  std::shared_ptr<const Policy> policy;  // null for none
  int t_start;
  int alpha;
  double beta_r;
  double beta_t;
  DcLoad dc_load;
};

class Relocator {
 public:
  Relocator(const RelocationSpec& spec, std::shared_ptr<const Forecasts> forecasts);

  // The iteration at whose start the next try falls; past any run's end if there is none. With failures it is only the
  // earliest that is possible, until the state has come that far.
  int next_try(const State& state) const;
  // Makes the next try, and returns its moves. The state must have done all iterations before next_try().
  std::vector<Move> decide(const FlowWorld& world, const State& state);
  // What another policy would do after this window, in place of ours. It changes nothing.
  std::vector<Move> ask(const RelocationSpec& spec, const FlowWorld& world, const State& state) const;
  Metrics metrics(const State& state) const;

 private:
  class View;

  std::shared_ptr<const Policy> policy_;
  std::shared_ptr<const Forecasts> forecasts_;
  int alpha_;
  double beta_r_;
  double beta_t_;
  bool load_by_node_;
  int next_try_;  // the next regular try, which falls on a multiple of alpha_
  // A failure or repair gets a try only after this iteration. So there is none before --t-start, and none in the first
  // iteration, which has no past to go by.
  int last_try_;
  int window_start_ = 1;
  // State::rejected_at as it stood at the window's start. It is empty until the first regular try is over.
  std::vector<std::int64_t> rejected_before_;
  ForecastCounts counts_;
};

}  // namespace eonsim
