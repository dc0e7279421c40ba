// An estimate of what defragmentation gives. It is no bound: first-fit, largest first, need not find a packing.
#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "eonsim/requests/request_run.h"

namespace eonsim {

[[gnu::noinline]] std::optional<Channel> RequestRun::repack() {
  const PathSet& paths = *world_->paths;
  if (paths.count(pair()) == 0) return std::nullopt;
  struct Live {
    std::uint32_t number;  // of its stay
    int pair;
    std::size_t demand;
    std::int64_t bulk;  // slices on all links of its first candidate
    Placement stay = {};
  };
  const std::uint32_t newcomer = agenda_.first_new + position_;
  Demands demands = {by_width()};
  absl::flat_hash_map<double, std::size_t> demand_of_size;
  std::vector<Live> all;
  std::vector<std::uint32_t> stays = live_stays();
  stays.push_back(newcomer);
  for (const std::uint32_t k : stays) {
    const int own = k < newcomer ? paths.pair_of(agenda_.stays[k].path) : pair();
    const auto [known, is_new] = demand_of_size.try_emplace(agenda_.sizes[k], demands.widths.size());
    if (is_new) demands.add(agenda_.sizes[k], paths, spectrum_.guard());
    const std::size_t demand = known->second;
    const std::uint32_t first = paths.first_path_of_pair[own];
    all.push_back(
        {k, own, demand, std::ssize(paths.links(first)) * demands.widths[demand + paths.format_of_path[first]]});
  }
  std::ranges::stable_sort(all, std::greater<>(), &Live::bulk);

  Spectrum packed(paths.directed_links, *world_->band, *world_->kernels);
  for (Live& live : all) {
    const auto channel = world_->heuristic->place({Routes(paths, packed, live.pair), &demands.widths[live.demand]});
    if (!channel) return std::nullopt;
    live.stay = stay_of(paths, live.pair, *channel, &demands.transponders[live.demand]);
    packed.occupy(paths.links(live.stay.path), channel->first, channel->width);
  }

  spectrum_ = std::move(packed);
  regenerators_ = 0;
  for (const Live& live : all) regenerators_ += (agenda_.stays[live.number] = live.stay).regenerators;
  const Placement own = std::exchange(agenda_.stays[newcomer], {});
  flip(own, -1);
  return Channel{static_cast<int>(own.path - paths.first_path_of_pair[pair()]), own.first, own.width};
}

}  // namespace eonsim
