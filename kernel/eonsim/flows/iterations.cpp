// An iteration loads the flows, finds the pairs that are due in one vector pass, and serves those one by one. It is
// compiled for both sizes of rates, and with and without profiling, so that an ordinary run pays nothing for the
// counters and clocks.
#include "eonsim/flows/iterations.h"

#include <algorithm>
#include <cassert>
#include <optional>
#include <vector>

#include "eonsim/flows/allocation/quiet_ranges.h"
#include "eonsim/flows/allocation/tear_down.h"
#include "eonsim/flows/profiler.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// An audit takes as long as some hundred iterations.
[[maybe_unused]] constexpr int kIterationsBetweenAudits = 50;

void book_iteration(State& state, const Tally& now) {
  state.latest = now;
  state.total.flow += now.flow;
  state.total.offered += now.offered;
  state.total.rejected += now.rejected;
  state.total.active_pairs += now.active_pairs;
  state.total.blocked_pairs += now.blocked_pairs;
  if (now.offered > 0) state.blocking_sum += static_cast<double>(now.rejected) / static_cast<double>(now.offered);
  state.transponder_sum += state.ledger.activity().transponders;
  state.regenerator_sum += state.ledger.activity().regenerators;
}

template <class Rate, class AnyProfiler>
class IterationsIn final : public Iterations, private PairUpdater {
 public:
  IterationsIn(const FlowWorld& world, const Traffic& traffic, Rejections rejections, Profile* profile)
      : world_(world),
        rejections_(rejections),
        profiler_(profile),
        by_nodes_(traffic.layout().nodes),
        frames_(traffic),
        ranges_(frames_),
        due_(traffic.layout().pairs) {}

  void follow(State& state) override {
    state_ = &state;
    const auto& paths = state.failure_state ? state.failure_state->detours.paths() : world_.paths;
    if (paths == searched_paths_) {
      searcher_->follow(ledger().spectrum());
    } else {
      searcher_.emplace(*paths, ledger().spectrum(), *world_.kernels, due_, profiler_.search_counts());
      searched_paths_ = paths;
    }
    frames_.follow(state);
    ranges_.clear();
    due_.clear();
    opened_.clear();
    active_pairs_ = 0;
    for (int pair = 0; pair < paths->pairs(); ++pair) {
      if (ledger().flow(pair) > 0) ++active_pairs_;
      if (ledger().missing(pair) == 0) {
        ranges_.set_range(pair, ledger().quiet_range(pair));
      } else {
        ranges_.block(pair, ledger().carried(pair));
        ranges_.set_empty_range(pair);
      }
    }
  }

  void play_until(int last) override {
    frames_.assign_clients(*state_);
    while (state_->t < last) {
      iterate();
      assert(state_->t % kIterationsBetweenAudits != 0 || passes_audit());
    }
    book_rejections();
  }

  void update_ledger() override {
    for (int pair = 0; pair < ledger().paths().pairs(); ++pair) ledger().catch_up(pair, frames_.flow(pair));
  }

 private:
  Ledger& ledger() const { return state_->ledger; }

  void iterate() {
    State& state = *state_;
    profiler_.start();
    ++state.t;
    state.allocator->tidy(Connections(ledger(), *searcher_, *this, state.t));
    settle_other_pairs();
    profiler_.charge(&Profile::allocator_seconds);

    // An allocator that pre-empts sees the old rate of a pair that is due, and the new rate of a quiet one. A fork must
    // see the same, so the marks that releases have left are dropped. Blocked pairs are due without them.
    const bool preempts = ledger().tracks_holders();
    if (preempts) due_.clear();
    frames_.load(state, world_.roles.dcs);
    profiler_.charge(&Profile::traffic_seconds);
    frames_.prefetch_some();
    ranges_.pass(*world_.kernels, due_.bits());
    frames_.prefetch_some();
    profiler_.charge(&Profile::pass_seconds);

    profiler_.count_changes(frames_, ranges_);
    if (preempts) prepare_preemption();
    due_.take_turns([&](int pair) {
      // An allocator that pre-empts may still carry later what a pair misses after its turn.
      if (!preempts) profiler_.explain_rejections_before(pair, state, ranges_);
      frames_.prefetch_some();
      serve(pair);
    });
    if (preempts) conclude();
    profiler_.explain_rejections_before(ledger().paths().pairs(), state, ranges_);

    if (rejections_ == Rejections::kByNode) ranges_.add_up_rejections();
    book_iteration(state, {.flow = ranges_.flow(),
                           .offered = ranges_.offered() + offered_again_,
                           .rejected = ranges_.rejected(),
                           .active_pairs = active_pairs_,
                           .blocked_pairs = ranges_.blocked_pairs(),
                           .used_slices = ledger().spectrum().used_slices()});
    profiler_.charge(&Profile::allocator_seconds);
  }

  [[gnu::flatten]] void serve(int pair) {
    if (ranges_.is_blocked(pair) && sleeps_on(pair)) return;
    take_flow(pair);
    profiler_.count_visit(ledger(), pair, ranges_.is_blocked(pair));
    if (ledger().missing(pair) <= 0) {
      // It must not be woken by its own releases.
      if (ranges_.is_blocked(pair)) unblock(pair);
      lower_to_flow(ledger(), *searcher_, pair);
    } else if (ledger().carry_on_oldest_with_room(pair)) {
      profiler_.count_rise_within_lightpath();
    } else {
      call_allocator(pair);
    }
    settle(pair);
  }

  // Most sleepers are woken in vain, and on a large network all are due in every iteration. A sleeper has no spare
  // capacity, so its allocator would do nothing unless there is a channel for what it lacks.
  bool sleeps_on(int pair) {
    const Mbps missing = ranges_.missing(pair);
    if (missing <= 0 || !ranges_.has_range(pair)) return false;
    if (searcher_->is_barred(pair)) {
      due_.mark(pair);
      return true;
    }
    if (searcher_->search(pair, missing)) return false;
    profiler_.count_vain_waking();
    put_to_sleep(pair, frames_.flow(pair) - missing);
    return true;
  }

  void put_to_sleep(int pair, Mbps carried) {
    const std::optional<Mbps> ceiling = searcher_->watch(pair);
    assert(ceiling.value_or(0) < ranges_.missing(pair));
    ranges_.set_range_from(pair, carried + ceiling.value_or(0) + 1);
    if (!ceiling) due_.mark(pair);
  }

  void call_allocator(int pair) {
    {
      Connection connection(ledger(), *searcher_, pair);
      state_->allocator->serve(connection);
    }
    settle_other_pairs();
  }

  // The allocator may look at any pair's light-paths, so the ledger must not lag for the quiet ones.
  [[gnu::noinline]] void prepare_preemption() {
    offered_again_ = 0;
    for (int pair = 0; pair < ledger().paths().pairs(); ++pair) {
      if (!due_.awaits_its_turn(pair)) ledger().catch_up(pair, frames_.flow(pair));
    }
  }

  [[gnu::noinline]] void conclude() {
    state_->allocator->conclude(Connections(ledger(), *searcher_, *this, state_->t));
    settle_other_pairs();
  }

  // For when the allocator has returned.
  void settle_other_pairs() {
    if (!opened_.empty()) settle_opened_pairs();
    if (!ledger().displaced().empty()) settle_displaced_pairs();
  }

  // Books the quiet changes up to the last iteration, and gives the pair this one's flow.
  void take_flow(int pair) {
    const Mbps before = frames_.flow_before(pair);
    const Mbps flow = frames_.flow(pair);
    ledger().catch_up(pair, before);
    ledger().set_flow(pair, flow);
    // No quiet range holds both zero and more, so this sees every pair that starts or stops.
    active_pairs_ += static_cast<int>(flow > 0) - static_cast<int>(before > 0);
  }

  // Gives a pair its quiet range, after something has happened to it.
  void settle(int pair) {
    if (ledger().missing(pair) == 0) {
      if (ranges_.is_blocked(pair)) unblock(pair);
      ranges_.set_range(pair, ledger().quiet_range(pair));
      return;
    }
    const Mbps carried = ledger().carried(pair);
    profiler_.count_blocking(ranges_.is_blocked(pair));
    ranges_.block(pair, carried);
    if (world_.blocked_pairs_may_sleep) {
      assert(ledger().spare(pair) == 0);
      put_to_sleep(pair, carried);
    } else {
      // The allocator is asked again in every iteration, but its searches still gain from what is remembered.
      searcher_->watch(pair);
      ranges_.set_empty_range(pair);
    }
  }

  void unblock(int pair) {
    searcher_->forget(pair);
    const std::int64_t rejected = ranges_.unblock(pair);
    if (rejections_ == Rejections::kByNode) book_rejection(pair, rejected);
  }

  void book_rejection(int pair, std::int64_t rejected) {
    const int from = by_nodes_.divide(pair);
    state_->rejected_at[from] += rejected;
    state_->rejected_at[pair - from * frames_.layout().nodes] += rejected;
  }

  void update(int pair) override {
    if (due_.awaits_its_turn(pair)) {
      take_flow(pair);
      frames_.forget_flow_before(pair);
    } else {
      ledger().catch_up(pair, frames_.flow(pair));
    }
    opened_.push_back(pair);
  }

  [[gnu::noinline]] void settle_opened_pairs() {
    for (const int pair : opened_) {
      if (ledger().is_open(pair)) refuse_call("illegal call: a pair is still open after the allocator has returned");
      if (!due_.awaits_its_turn(pair)) settle(pair);
    }
    opened_.clear();
  }

  // Displaced traffic is offered again, as traffic that a cut has hit is. Its pair is served in its next turn.
  [[gnu::noinline]] void settle_displaced_pairs() {
    for (const auto& [pair, lightpath] : ledger().displaced()) {
      offered_again_ += lightpath.carried;
      if (due_.awaits_its_turn(pair)) continue;
      settle(pair);
      if (pair <= due_.bits().turn || !ranges_.is_blocked(pair)) continue;
      profiler_.count_displacement(frames_, pair);
      frames_.forget_flow_before(pair);
      due_.mark(pair);
    }
    ledger().displaced().clear();
  }

  void book_rejections() {
    ranges_.take_rejections([&](int pair, std::int64_t rejected) { book_rejection(pair, rejected); });
  }

  // The state must agree with itself, and with the totals that were made without looking at it.
  bool passes_audit() {
    update_ledger();
    Tally recount;
    for (int pair = 0; pair < ledger().paths().pairs(); ++pair) {
      recount.rejected += ledger().missing(pair);
      if (ledger().flow(pair) > 0) ++recount.active_pairs;
      if (ledger().missing(pair) > 0) ++recount.blocked_pairs;
    }
    const Tally& booked = state_->latest;
    return state_->is_consistent(world_) && recount.rejected == booked.rejected &&
           recount.active_pairs == booked.active_pairs && recount.blocked_pairs == booked.blocked_pairs;
  }

  const FlowWorld& world_;
  State* state_ = nullptr;
  Rejections rejections_;
  [[no_unique_address]] AnyProfiler profiler_;
  Divisor by_nodes_;
  FlowFrames<Rate> frames_;
  QuietRanges<Rate> ranges_;
  DuePairs due_;
  int active_pairs_ = 0;
  std::int64_t offered_again_ = 0;                 // since the vector pass, which counts what tidy() has displaced
  std::vector<int> opened_;                        // by the allocator, through Connections
  std::shared_ptr<const PathSet> searched_paths_;  // the searcher's paths, which change when a detour comes or goes
  std::optional<Searcher> searcher_;
};

// Units will do if every rate that can come up is a whole number of them, and not too many. Rounding a rate up to units
// adds nearly one unit to it, so there must be room for that in 32 bits too.
bool fits_units(const FlowWorld& world, const Traffic& traffic) {
  const std::optional<Mbps> unit = traffic.unit();
  return unit && world.allocator_is_built_in && common_rate(world.paths->formats) % *unit == 0 &&
         traffic.peak() / *unit <= kMostUnits && traffic.peak() <= INT32_MAX / 2;
}

template <class Rate>
std::unique_ptr<Iterations> make_iterations_in(const FlowWorld& world, const Traffic& traffic, Rejections rejections,
                                               Profile* profile) {
  if (profile != nullptr) return std::make_unique<IterationsIn<Rate, Profiler>>(world, traffic, rejections, profile);
  return std::make_unique<IterationsIn<Rate, NoProfiler>>(world, traffic, rejections, profile);
}

}  // namespace

std::unique_ptr<Iterations> make_iterations(const FlowWorld& world, const Traffic& traffic, Rejections rejections,
                                            Profile* profile) {
  if (fits_units(world, traffic)) return make_iterations_in<Units>(world, traffic, rejections, profile);
  return make_iterations_in<Mbps>(world, traffic, rejections, profile);
}

}  // namespace eonsim
