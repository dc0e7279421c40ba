// Holds the arrays of the kernel of mscl that has a lane for each route (mscl_by_route_simd.h).
#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>
#include <vector>

#include "eonsim/requests/heuristics/mscl.h"
#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/requests/heuristics/mscl_tables.h"
#include "eonsim/requests/heuristics/watchlist.h"
#include "eonsim/requests/request_access.h"
#include "eonsim/support/aligned.h"

namespace eonsim {
namespace {

// With a shared spectrum, most routes serve two pairs. They fill whole blocks that count twice, and those that are left
// over take a lane for each pair.
int count_doubled_blocks(const Routebook& book) {
  return static_cast<int>(std::ranges::count(book.pairs_in_group, 2)) / kBlockLanes;
}

std::shared_ptr<const RouteLanes> assign_lanes(const PathSet& paths, const Routebook& book) {
  const int doubled_lanes = count_doubled_blocks(book) * kBlockLanes;
  const int all_lanes = std::reduce(book.pairs_in_group.begin(), book.pairs_in_group.end()) - doubled_lanes;
  const auto lanes = std::make_shared<RouteLanes>(paths.directed_links, all_lanes);
  int next_doubled = 0;
  int next_single = doubled_lanes;
  for (int route = 0; route < book.routes(); ++route) {
    const auto links = book.links(route);
    if (book.pairs_in_group[route] == 2 && next_doubled < doubled_lanes) {
      lanes->add(next_doubled++, links);
    } else {
      for (int pair = 0; pair < book.pairs_in_group[route]; ++pair) lanes->add(next_single++, links);
    }
  }
  return lanes;
}

// The codes of the bounds end at the most that the routes of one link can lose.
int lowest_code_of(const RouteLanes& lanes, int widest) {
  const auto most = static_cast<float>(2 * most_lost_on_a_route(widest) * std::ranges::max(lanes.routes_of_link));
  return (std::bit_cast<std::int32_t>(most) >> MsclByRouteBatch::kUncodedBits) - UINT8_MAX;
}

class MsclByRoute final : public CopyableHeuristic<MsclByRoute> {
 public:
  MsclByRoute(const RequestWorld& world, int widest)
      : tables_(std::make_shared<MsclTables>(world, widest, world.spectrum_plan->slices)),
        kernels_(world.kernels),
        formats_(world.paths->formats.size()),
        watch_(world, assign_lanes(*world.paths, tables_->book), /*bytes_per_lane=*/1),
        doubled_quads_(count_doubled_blocks(tables_->book) * kBlockQuads),
        lowest_code_(lowest_code_of(watch_.lanes(), widest)),
        windows_of_slice_(std::size_t{kBlockLanes} * watch_.lanes().blocks * (world.spectrum_plan->slices + 1)),
        bound_stride_(padded<std::uint8_t>(world.spectrum_plan->slices) + MsclByRouteBatch::kBoundPadding),
        table_bytes_(std::size_t{1} * world.paths->directed_links * bound_stride_),
        table_of_width_(widest + 1, -1) {
    assert(widest <= MsclByRouteBatch::kWidest);
    watch_.start_over(widest);
  }

  std::optional<Channel> place(const Request& request) override {
    const WatchBatch watch = watch_.batch(request);
    for (const int width : std::span(watch.candidates.width_of_format, formats_)) provide_bounds(width);
    return channel_of(
        kernels_->mscl_by_route({.watch = watch,
                                 .widest = tables_->widest,
                                 .doubled_quads = doubled_quads_,
                                 .capacity = tables_->capacity.data(),
                                 .routes_of_link = watch_.lanes().routes_of_link.data(),
                                 .routes_within = tables_->routes_within_from(watch.candidates.first_path),
                                 .windows_of_slice = windows_of_slice_.data(),
                                 .bound_tables = bound_tables_.data(),
                                 .tables = static_cast<int>(width_of_table_.size()),
                                 .width_of_table = width_of_table_.data(),
                                 .table_of_width = table_of_width_.data(),
                                 .bound_stride = bound_stride_,
                                 .lowest_code = lowest_code_}));
  }

 private:
  // Every arrival must go through all tables, so a width gets one only when it comes up.
  void provide_bounds(int width) {
    if (width > tables_->widest || table_of_width_[width] >= 0) return;
    table_of_width_[width] = static_cast<int>(width_of_table_.size());
    width_of_table_.push_back(width);
    bound_tables_.resize(bound_tables_.size() + table_bytes_);
  }

  std::shared_ptr<const MsclTables> tables_;
  const Kernels* kernels_;
  std::size_t formats_;
  Watchlist watch_;

  // MsclByRouteBatch describes the rest.
  int doubled_quads_;
  int lowest_code_;
  Aligned<std::uint8_t> windows_of_slice_;
  int bound_stride_;
  std::size_t table_bytes_;
  Aligned<std::uint8_t> bound_tables_;
  std::vector<int> width_of_table_;
  std::vector<int> table_of_width_;
};

}  // namespace

std::unique_ptr<StatefulHeuristic> make_mscl_by_route(const RequestWorld& world, int widest) {
  return std::make_unique<MsclByRoute>(world, widest);
}

}  // namespace eonsim
