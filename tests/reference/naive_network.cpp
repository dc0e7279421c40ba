// Paths are found by a depth-first walk, and channels by looking at one slice after another.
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
      if (node == from) return;
      if (order == PathOrder::kLength) {
        all.emplace_back(metres, std::ssize(path), path);
      } else {
        all.emplace_back(std::ssize(path), metres, path);
      }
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
  for (const ClosedSlices& closed : plan.closed) occupy({&closed.link, 1}, closed.first, closed.count);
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
  int run = 0;
  for (int slice = 0; slice < slices(); ++slice) {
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
  int least = slices() + 1;
  int run = 0;
  // The slice past the last one is never free, so it ends the last gap.
  for (int slice = 0; slice <= slices(); ++slice) {
    if (is_free(links, slice, 1)) {
      ++run;
      continue;
    }
    if (run >= width && run < least) {
      best = slice - run;
      least = run;
    }
    run = 0;
  }
  return best;
}

void SliceTable::occupy(std::span<const LinkId> links, int first, int width) {
  for (const LinkId link : links) {
    for (int slice = first; slice < first + width; ++slice) {
      char& used = used_.at(link).at(slice);
      if (used != 0) throw std::logic_error("channels overlap");
      used = 1;
    }
  }
}

void SliceTable::release(std::span<const LinkId> links, int first, int width) {
  for (const LinkId link : links) {
    for (int slice = first; slice < first + width; ++slice) {
      char& used = used_.at(link).at(slice);
      if (used == 0) throw std::logic_error("channels overlap");
      used = 0;
    }
  }
}

}  // namespace eonsim::naive
