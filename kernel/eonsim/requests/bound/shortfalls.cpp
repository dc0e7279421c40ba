// The busiest moments give a pool of link weights. One sweep over the arrivals for each of those finds its shortfalls,
// and each arrival keeps its greatest.
#include "eonsim/requests/bound/shortfalls.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <numeric>
#include <set>
#include <utility>

#include "eonsim/requests/bound/link_weights.h"

namespace eonsim {
namespace {

// The arrivals are cut into so many parts, each of which gives its busiest moment.
constexpr int kParts = 24;

// The stays as numbers: each has a kind, and is present from its own arrival until just before another.
class Timeline {
 public:
  explicit Timeline(std::span<const Stay> stays) : kind_of_stay_(stays.size()), end_of_stay_(stays.size()) {
    std::vector<int> order(stays.size());
    std::ranges::iota(order, 0);
    // Equal widths lie at one address.
    const auto key = [](const RequestKind& kind) { return std::pair(kind.pair, kind.width_of_format.data()); };
    std::ranges::sort(order, {}, [&](int stay) { return key(stays[stay].kind); });
    for (const int stay : order) {
      if (kinds_.empty() || key(kinds_.back()) != key(stays[stay].kind)) kinds_.push_back(stays[stay].kind);
      kind_of_stay_[stay] = static_cast<int>(kinds_.size()) - 1;
      // As in a run, a request leaves before another that arrives at the same time, but not before it has come.
      const auto later = stays.subspan(stay + 1);
      end_of_stay_[stay] =
          stay + 1 +
          static_cast<int>(std::ranges::lower_bound(later, stays[stay].departure, {}, &Stay::arrival) - later.begin());
    }
    std::ranges::sort(order, {}, [&](int stay) { return end_of_stay_[stay]; });
    stays_by_end_ = std::move(order);
  }

  int stays() const { return static_cast<int>(kind_of_stay_.size()); }
  // In order of their pairs.
  std::span<const RequestKind> kinds() const { return kinds_; }

  // Calls change(kind, ±1) for each arrival and departure in turn, and arrived(stay) after each arrival.
  template <class Change, class Arrived>
  void sweep(const Change& change, const Arrived& arrived) const {
    auto leaving = stays_by_end_.begin();
    for (int stay = 0; stay < stays(); ++stay) {
      // This stay has not left, so the loop ends before the list does.
      for (; end_of_stay_[*leaving] <= stay; ++leaving) change(kind_of_stay_[*leaving], -1);
      change(kind_of_stay_[stay], +1);
      arrived(stay);
    }
  }

  // How many of each kind are present just after this stay has arrived.
  std::vector<int> counts_at(int moment) const {
    std::vector<int> counts(kinds_.size());
    for (int stay = 0; stay <= moment; ++stay) counts[kind_of_stay_[stay]] += end_of_stay_[stay] > moment ? 1 : 0;
    return counts;
  }

 private:
  std::vector<RequestKind> kinds_;
  std::vector<int> kind_of_stay_;
  std::vector<int> end_of_stay_;  // the first arrival that no longer finds it
  std::vector<int> stays_by_end_;
};

std::vector<int> busiest_moments(Needs& needs, const Timeline& timeline, int first_new) {
  const auto need_of_kind = needs.of(timeline.kinds(), LinkWeights(needs.capacities().size(), 1), Among::kAll);
  const int part_size = (timeline.stays() - first_new + kParts - 1) / kParts;
  std::vector<int> moments;
  Price sum = 0;
  Price highest = 0;
  timeline.sweep([&](int kind, int sign) { sum += sign * need_of_kind[kind].weighted_slices; },
                 [&](int stay) {
                   if (stay < first_new) return;
                   if ((stay - first_new) % part_size == 0) {
                     moments.push_back(stay);
                   } else if (sum <= highest) {
                     return;
                   }
                   moments.back() = stay;
                   highest = sum;
                 });
  return moments;
}

std::vector<LinkWeights> weights_at(Needs& needs, const Timeline& timeline, int moment) {
  std::vector<RequestKind> kinds;
  std::vector<int> counts;
  const std::vector<int> count_of_kind = timeline.counts_at(moment);
  for (std::size_t kind = 0; kind < count_of_kind.size(); ++kind) {
    if (count_of_kind[kind] == 0) continue;
    kinds.push_back(timeline.kinds()[kind]);
    counts.push_back(count_of_kind[kind]);
  }
  return weights_for_moment(needs, kinds, counts);
}

// The requests that are present, counted by their needs.
class PresentNeeds {
 public:
  explicit PresentNeeds(std::span<const Needs::Need> need_of_kind) {
    for (const Needs::Need& need : need_of_kind) need_of_level_.push_back(need.weighted_slices);
    std::ranges::sort(need_of_level_, std::greater<>());
    need_of_level_.erase(std::ranges::unique(need_of_level_).begin(), need_of_level_.end());
    count_of_level_.resize(need_of_level_.size());
    for (const Needs::Need& need : need_of_kind) {
      const auto level = std::ranges::lower_bound(need_of_level_, need.weighted_slices, std::greater<>());
      level_of_kind_.push_back(static_cast<int>(level - need_of_level_.begin()));
    }
  }

  void change(int kind, int sign) {
    count_of_level_[level_of_kind_[kind]] += sign;
    sum_ += sign * need_of_level_[level_of_kind_[kind]];
  }

  // The fewest whose removal brings the sum of needs down to the capacity. Those that need most go first.
  int fewest_to_remove(Price capacity) const {
    int removed = 0;
    Price excess = sum_ - capacity;
    for (std::size_t level = 0; excess > 0; ++level) {
      assert(level < need_of_level_.size());
      const Price need = need_of_level_[level];
      if (count_of_level_[level] * need >= excess) return removed + static_cast<int>((excess + need - 1) / need);
      removed += count_of_level_[level];
      excess -= count_of_level_[level] * need;
    }
    return removed;
  }

 private:
  std::vector<Price> need_of_level_;  // falling
  std::vector<int> level_of_kind_;
  std::vector<int> count_of_level_;
  Price sum_ = 0;
};

void raise_shortfalls(Needs& needs, const Timeline& timeline, const LinkWeights& weights, int first_new,
                      std::vector<int>& shortfall_of_stay) {
  PresentNeeds present(needs.of(timeline.kinds(), weights, Among::kAll));
  const Price capacity = needs.weighted_capacity(weights);
  // An arrival adds at most one to the shortfall under these weights, so it need not be worked out at each.
  int at_most = 0;
  timeline.sweep([&](int kind, int sign) { present.change(kind, sign); },
                 [&](int stay) {
                   ++at_most;
                   if (stay < first_new || at_most <= shortfall_of_stay[stay]) return;
                   at_most = present.fewest_to_remove(capacity);
                   shortfall_of_stay[stay] = std::max(shortfall_of_stay[stay], at_most);
                 });
}

}  // namespace

std::vector<int> shortfalls(Needs& needs, std::span<const Stay> stays, int first_new,
                            const std::function<void()>& alive) {
  std::vector<int> shortfall_of_stay(stays.size());
  if (first_new == std::ssize(stays)) return shortfall_of_stay;
  const Timeline timeline(stays);
  std::set<LinkWeights> pool;
  for (const int moment : busiest_moments(needs, timeline, first_new)) {
    alive();
    pool.insert_range(weights_at(needs, timeline, moment));
  }
  for (const LinkWeights& weights : pool) {
    alive();
    raise_shortfalls(needs, timeline, weights, first_new, shortfall_of_stay);
  }
  return shortfall_of_stay;
}

}  // namespace eonsim
