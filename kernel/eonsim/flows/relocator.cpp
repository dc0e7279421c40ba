// A policy sees the run through a View, which checks its arguments and plays its rehearsals and replays on forks of the
// state. Regular tries come every α iterations, and each starts a new window. A failure or repair adds a try, which
// starts none.
#include "eonsim/flows/relocator.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "eonsim/flows/engine.h"
#include "eonsim/network/detours.h"
#include "eonsim/support/error.h"
#include "eonsim/support/random.h"

namespace eonsim {
namespace {

// The first multiple of α from --t-start on.
int first_regular_try(const RelocationSpec& spec) {
  if (!spec.policy) return INT32_MAX;
  return (std::max(spec.t_start, 1) + spec.alpha - 1) / spec.alpha * spec.alpha;
}

}  // namespace

// Works out what a policy asks for when it first asks, so that a policy without forecasts pays for none.
class Relocator::View final : public Situation {
 public:
  View(Relocator& owner, const FlowWorld& world, const State& state)
      : owner_(owner),
        world_(world),
        state_(state),
        dcs_(state.working_dcs(world)),
        window_{.first = owner.window_start_,
                .now = state.t + 1,
                .last = std::min(world.iterations(), state.t + owner.alpha_)} {}

  int iteration() const override { return window_.now; }
  bool first_try() const override { return owner_.rejected_before_.empty() && window_.now == owner_.next_try_; }
  double beta_r() const override { return owner_.beta_r_; }
  double beta_t() const override { return owner_.beta_t_; }
  double random() const override { return Random(world_.seed, Stream::kRelocation)(window_.now); }

  int nodes() const override { return world_.graph->nodes(); }
  std::span<const int> dcs() const override { return dcs_; }
  int dc_of(int node) const override { return state_.dc_of[checked(node)]; }
  bool reaches(int from, int to) const override {
    if (!state_.failure_state || !state_.failure_state->outages.any())
      return world_.graph->reaches(checked(from), checked(to));
    if (!costs_to_target_.contains(checked(to)))
      costs_to_target_[to] = surviving_costs(*world_.graph, state_.failure_state->outages, to);
    return costs_to_target_[to][checked(from)] != kUnreachable;
  }
  bool after_change() const override { return state_.failure_state && state_.failure_state->changed_at == window_.now; }
  bool is_cut(LinkId link) const override {
    if (link >= world_.graph->links()) refuse_call("illegal link: number ", link, " of ", world_.graph->links());
    return state_.failure_state && state_.failure_state->outages.is_cut(link);
  }
  int displaced_from(int node) const override {
    if (!state_.failure_state) return -1;
    const int own_dc = state_.failure_state->own_dc[checked(node)];
    return own_dc != dc_of(node) ? own_dc : -1;
  }
  std::int64_t path_metres(int from, int to) const override {
    return world_.graph->path_metres(checked(from), checked(to));
  }
  Routes routes(int from, int to) const override {
    return {state_.ledger.paths(), state_.ledger.spectrum(), checked(from) * nodes() + checked(to)};
  }

  double rejected(int node) const override {
    const std::int64_t so_far = state_.rejected_at[checked(node)];
    const std::int64_t before_window = owner_.rejected_before_.empty() ? 0 : owner_.rejected_before_[node];
    return static_cast<double>(so_far - before_window);
  }

  double forecast(int node) const override {
    if (load_of_node_.empty()) load_of_node_ = forecast_loads();
    return load_of_node_[checked(node)];
  }

  double rehearse(std::span<const Move> moves) const override {
    if (!rehearsal_engine_) {
      const FrameForecast& made = forecast_frames_.emplace(owner_.forecasts_->frames(*world_.traffic, window_));
      count(made.counts);
      rehearsal_engine_.emplace(world_, made.frames, Rejections::kInTotal);
    }
    return play(*rehearsal_engine_, moves, window_.now, window_.last);
  }

  double replay(std::span<const Move> moves) const override {
    if (!replay_engine_) replay_engine_.emplace(world_, *world_.traffic, Rejections::kInTotal);
    return play(*replay_engine_, moves, window_.first, window_.now - 1);
  }

 private:
  int checked(int node) const {
    if (node < 0 || node >= nodes()) refuse_call("illegal node: number ", node, " of ", nodes());
    return node;
  }

  void count(const ForecastCounts& counts) const {
    owner_.counts_.forecasts += counts.forecasts;
    owner_.counts_.fallbacks += counts.fallbacks;
  }

  std::vector<double> forecast_sums(Series series) const {
    const auto made = owner_.forecasts_->nodes(*world_.traffic, series, window_);
    count(made->counts);
    return made->sum_of_node;
  }

  // The paper's Q of each node. A DC's is the sum over its clients, and --dc-load node adds each node's fixed traffic.
  std::vector<double> forecast_loads() const {
    std::vector<double> loads = forecast_sums(Series::kService);
    for (int client = 0; client < nodes(); ++client) {
      if (state_.dc_of[client] >= 0) loads[state_.dc_of[client]] += loads[client];
    }
    if (owner_.load_by_node_)
      std::ranges::transform(loads, forecast_sums(Series::kFixed), loads.begin(), std::plus<>());
    return loads;
  }

  // The share of traffic that a fork of the run leaves unserved in iterations first … last, after these moves.
  double play(Engine& engine, std::span<const Move> moves, int first, int last) const {
    State fork = state_;
    fork.t = first - 1;
    fork.total = {};
    // No policy may know what will fail, or when it will be repaired.
    if (fork.failure_state) fork.failure_state->outages.freeze();
    fork.relocate(world_, moves);
    engine.follow(fork);
    engine.play(last);
    return fork.metrics().unserved;
  }

  Relocator& owner_;
  const FlowWorld& world_;
  const State& state_;
  std::vector<int> dcs_;
  ForecastWindow window_;
  mutable std::map<int, std::vector<std::int64_t>> costs_to_target_;  // of the paths that survive, by source
  mutable std::vector<double> load_of_node_;
  mutable std::optional<FrameForecast> forecast_frames_;
  mutable std::optional<Engine> rehearsal_engine_;
  mutable std::optional<Engine> replay_engine_;
};

Relocator::Relocator(const RelocationSpec& spec, std::shared_ptr<const Forecasts> forecasts)
    : policy_(spec.policy),
      forecasts_(std::move(forecasts)),
      alpha_(spec.alpha),
      beta_r_(spec.beta_r),
      beta_t_(spec.beta_t),
      load_by_node_(spec.dc_load == DcLoad::kNode),
      next_try_(first_regular_try(spec)),
      last_try_(std::max(spec.t_start - 1, 1)) {}

int Relocator::next_try(const State& state) const {
  if (!policy_ || !state.failure_state) return next_try_;
  if (state.failure_state->changed_at > last_try_) return std::min(next_try_, state.failure_state->changed_at);
  return std::min(next_try_, std::max(state.next_change(), last_try_ + 1));
}

std::vector<Move> Relocator::decide(const FlowWorld& world, const State& state) {
  const View view(*this, world, state);
  std::vector<Move> moves = view.dcs().empty() ? std::vector<Move>() : policy_->decide(view);
  last_try_ = state.t + 1;
  const bool is_regular = last_try_ == next_try_;
  if (is_regular) {
    window_start_ = next_try_;
    next_try_ += alpha_;
    rejected_before_ = state.rejected_at;
  }
  return moves;
}

std::vector<Move> Relocator::ask(const RelocationSpec& spec, const FlowWorld& world, const State& state) const {
  Relocator other(spec, forecasts_);
  other.alpha_ = alpha_;
  other.next_try_ = next_try_;
  other.window_start_ = window_start_;
  other.rejected_before_ = rejected_before_;
  return other.policy_ ? other.policy_->decide(View(other, world, state)) : std::vector<Move>();
}

Metrics Relocator::metrics(const State& state) const {
  Metrics metrics = state.metrics();
  metrics.forecasts = counts_.forecasts;
  metrics.fallbacks = counts_.fallbacks;
  return metrics;
}

}  // namespace eonsim
