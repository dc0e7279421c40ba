// Paths and spectrum as docs/reference/model.md states them, with no thought of speed. Every fast path is tested
// against these.
#pragma once

#include <span>
#include <vector>

#include "eonsim/network/graph.h"
#include "eonsim/network/spectrum_plan.h"
#include "eonsim/network/yen.h"

namespace eonsim::naive {

using Path = std::vector<LinkId>;

// Lists every simple path and sorts them, so it suits small networks only.
std::vector<Path> paths(const Network& network, int from, int to, int count, PathOrder order = PathOrder::kLength);

// One flag for each slice.
class SliceTable {
 public:
  SliceTable(int links, int slices) : used_(links, std::vector<char>(slices)) {}

  // The plan's closed slices start as used.
  SliceTable(int links, const eonsim::SpectrumPlan& plan);

  bool is_free(std::span<const LinkId> links, int first, int width) const;
  // Each gives a first slice, or −1.
  int first_fit(std::span<const LinkId> links, int width) const;
  int last_fit(std::span<const LinkId> links, int width) const;
  int best_fit(std::span<const LinkId> links, int width) const;
  // Each throws if a slice is already in that state.
  void occupy(std::span<const LinkId> links, int first, int width);
  void release(std::span<const LinkId> links, int first, int width);
  bool is_used(int link, int slice) const { return used_[link][slice] != 0; }
  int slices() const { return static_cast<int>(used_[0].size()); }

 private:
  std::vector<std::vector<char>> used_;
};

}  // namespace eonsim::naive
