// The requests are taken in long batches, so that memory does not grow with the run. Those of the warm-up are left
// out, since an algorithm could block them all for free.
#include "eonsim/requests/bound/blocking_bound.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <queue>
#include <set>
#include <vector>

#include "eonsim/requests/bound/shortfalls.h"
#include "eonsim/requests/traffic/arrivals.h"

namespace eonsim {
namespace {

// Finds the fewest requests that cover every shortfall. Whenever too few of those present are given up, it gives up the
// one that leaves last, which covers all that any other would.
class Cover {
 public:
  void arrive(const Stay& stay, int shortfall) {
    while (!given_up_.empty() && given_up_.top() <= stay.arrival) given_up_.pop();
    kept_.push_back(stay.departure);
    std::ranges::push_heap(kept_);
    for (; std::ssize(given_up_) < shortfall; ++count_) {
      assert(!kept_.empty() && kept_.front() >= stay.arrival);
      given_up_.push(kept_.front());
      std::ranges::pop_heap(kept_);
      kept_.pop_back();
    }
  }

  void forget_departed(double now) {
    std::erase_if(kept_, [&](double departure) { return departure <= now; });
    std::ranges::make_heap(kept_);
  }

  std::int64_t count() const { return count_; }

 private:
  // Both hold times of departure. Those that are kept may have passed.
  std::priority_queue<double, std::vector<double>, std::greater<>> given_up_;
  std::vector<double> kept_;  // a heap, with the latest first
  std::int64_t count_ = 0;
};

class Hindsight {
 public:
  explicit Hindsight(const RequestWorld& world) : needs_(world), formats_(world.paths->formats.size()) {}

  void take(const Arrivals& batch, const std::function<void()>& alive) {
    const int first_new = present();
    add_stays(batch);
    const std::vector<int> shortfall_of_stay = shortfalls(needs_, stays_, first_new, alive);
    for (int stay = first_new; stay < std::ssize(stays_); ++stay) cover_.arrive(stays_[stay], shortfall_of_stay[stay]);
    const double now = batch.times.back();
    std::erase_if(stays_, [&](const Stay& stay) { return stay.departure <= now; });
    cover_.forget_departed(now);
  }

  int present() const { return static_cast<int>(stays_.size()); }
  // This is the division that makes `blocking`, so rounding cannot lift the bound above that.
  double share_blocked() const {
    return static_cast<double>(never_carried_ + cover_.count()) / static_cast<double>(counted_);
  }

 private:
  void add_stays(const Arrivals& batch) {
    std::vector<std::span<const int>> widths_of_demand;
    const std::vector<int>& widths = batch.demands().widths;
    for (auto first = widths.begin(); first != widths.end(); first += formats_)
      widths_of_demand.emplace_back(*known_widths_.emplace(first, first + formats_).first);
    for (int k = 0; k < batch.size(); ++k) {
      if (batch.first_number() + k < batch.warm_up()) continue;
      ++counted_;
      const RequestKind kind = {.pair = batch.pairs[k], .width_of_format = widths_of_demand[batch.demand_of[k]]};
      if (needs_.can_be_carried(kind)) {
        stays_.push_back({.arrival = batch.times[k], .departure = batch.departure(k), .kind = kind});
      } else {
        ++never_carried_;
      }
    }
  }

  Needs needs_;
  std::ptrdiff_t formats_;
  std::set<std::vector<int>> known_widths_;  // the kinds point into these
  std::vector<Stay> stays_;                  // between batches, those that are still present
  Cover cover_;
  std::int64_t counted_ = 0;
  std::int64_t never_carried_ = 0;
};

}  // namespace

double blocking_bound(const RequestWorld& world, const std::function<void()>& alive) {
  constexpr int kLeastBatch = 1 << 17;
  // Each batch goes over those that are still present, so it must be much longer than their number.
  constexpr int kBatchPerPresent = 4;
  assert(world.admission_rules.empty());
  Hindsight hindsight(world);
  Arrivals arrivals(world);
  for (;;) {
    alive();
    arrivals.advance(std::max(kLeastBatch, kBatchPerPresent * hindsight.present()));
    if (arrivals.size() == 0) return hindsight.share_blocked();
    hindsight.take(arrivals, alive);
  }
}

}  // namespace eonsim
