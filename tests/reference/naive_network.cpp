#include "reference/naive_network.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

namespace eonsim::naive {

std::vector<Path> paths(const Network& network, int from, int to, int count, PathOrder order) {
  std::vector<std::tuple<std::int64_t, std::int64_t, Path>> all;
  std::vector<bool> visited(network.nodes.size());
  Path path;
  const std::function<void(int, std::int64_t)> walk = [&](int node, std::int64_t metres) {
    if (node == to) {
      const bool by_length = order == PathOrder::kLength;
      if (node != from)
        all.emplace_back(by_length ? metres : std::ssize(path), by_length ? std::ssize(path) : metres, path);
      return;
    }
    visited[node] = true;
    for (std::size_t link = 0; link < 2 * network.links.size(); ++link) {
      auto [tail, head, length] = network.links[link / 2];
      if (link % 2 == 1) std::swap(tail, head);
      if (tail != node || visited[head]) continue;
      path.push_back(link);
      walk(head, metres + length);
      path.pop_back();
    }
    visited[node] = false;
  };
  walk(from, 0);
  std::ranges::sort(all);
  std::vector<Path> best;
  for (const auto& entry : all) {
    if (std::ssize(best) < count) best.push_back(std::get<Path>(entry));
  }
  return best;
}

SliceTable::SliceTable(int links, const eonsim::SpectrumPlan& plan) : SliceTable(links, plan.slices) {
  for (const ClosedSlices& closed : plan.closed) set({&closed.link, 1}, closed.first, closed.count, true);
}

bool SliceTable::is_free(std::span<const LinkId> links, int first, int width) const {
  if (first < 0 || first + width > slices()) return false;
  for (const LinkId link : links) {
    const char* used = used_[link].data();
    for (int slice = first; slice < first + width; ++slice) {
      if (used[slice] != 0) return false;
    }
  }
  return true;
}

int SliceTable::first_fit(std::span<const LinkId> links, int width) const {
  for (int slice = 0, run = 0; slice < slices(); ++slice) {
    run = is_free(links, slice, 1) ? run + 1 : 0;
    if (run == width) return slice + 1 - width;
  }
  return -1;
}

int SliceTable::last_fit(std::span<const LinkId> links, int width) const {
  for (int first = slices() - width; first >= 0; --first) {
    if (is_free(links, first, width)) return first;
  }
  return -1;
}

int SliceTable::best_fit(std::span<const LinkId> links, int width) const {
  int best = -1;
  for (int slice = 0, run = 0, least = slices() + 1; slice <= slices(); ++slice, ++run) {
    if (is_free(links, slice, 1)) continue;
    if (run >= width && run < least) {
      best = slice - run;
      least = run;
    }
    run = -1;
  }
  return best;
}

void SliceTable::set(std::span<const LinkId> links, int first, int width, bool used) {
  for (const LinkId link : links) {
    for (int slice = first; slice < first + width; ++slice) {
      if (std::exchange(used_.at(link).at(slice), used ? 1 : 0) == (used ? 1 : 0))
        throw std::logic_error("channels overlap");
    }
  }
}

}  // namespace eonsim::naive
