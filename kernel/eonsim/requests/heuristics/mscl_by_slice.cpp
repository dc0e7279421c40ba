// Holds the arrays of the kernel of mscl that has a lane for each slice (mscl_by_slice_simd.h).
#include <algorithm>
#include <vector>

#include "eonsim/requests/heuristics/mscl.h"
#include "eonsim/requests/heuristics/mscl_batch.h"
#include "eonsim/requests/heuristics/mscl_tables.h"
#include "eonsim/requests/request_access.h"
#include "eonsim/support/aligned.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// How many routes' packed counts can be added before one of the two parts might overflow. A route serves two pairs at
// most.
int count_summable_routes(const MsclTables& tables) {
  constexpr int kMostInHighBits = INT32_MAX >> MsclBySliceBatch::kLowBits;
  constexpr int kMostInLowBits = (1 << MsclBySliceBatch::kLowBits) - 1;
  const int windows_per_slice = tables.widest * (tables.widest + 1) / 2;
  const int summable = std::min(kMostInHighBits / windows_per_slice, kMostInLowBits / tables.widest) / 2;
  if (summable == 0 || std::ssize(tables.book.group_of_pair) * windows_per_slice > INT32_MAX)
    refuse_flag("heuristic", "requests of ", tables.widest,
                " slices have more windows on this network than mscl can count");
  return summable;
}

class MsclBySlice final : public CopyableHeuristic<MsclBySlice> {
 public:
  MsclBySlice(const RequestWorld& world, int widest)
      : stride_(padded<std::int32_t>(world.spectrum_plan->slices) + padded<std::int32_t>(1)),
        tables_(std::make_shared<MsclTables>(world, widest, sizeof(std::int32_t) * stride_)),
        summable_(count_summable_routes(*tables_)),
        kernels_(world.kernels),
        candidate_kernels_(world.candidate_kernels()),
        links_(world.paths->directed_links),
        words_((world.spectrum_plan->slices + 63) / 64),
        route_words_((book().routes() + 63) / 64),
        routes_of_link_(std::size_t{1} * links_ * route_words_),
        free_slices_of_link_(std::size_t{1} * links_ * padded<std::uint64_t>(words_)),
        runs_(std::size_t{2} * links_ * stride_),
        windows_(std::size_t{1} * book().routes() * stride_),
        listed_(book().routes()) {
    for (int route = 0; route < book().routes(); ++route) {
      for (const LinkId link : book().links(route))
        routes_of_link_[link * route_words_ + route / 64] |= std::uint64_t{1} << route % 64;
    }
  }

  std::optional<Channel> place(const Request& request) override {
    const CandidateBatch candidates = RequestAccess::candidates(request);
    return channel_of(kernels_->mscl_by_slice(
        {.candidates = candidates,
         .kernels = candidate_kernels_,
         .widest = tables_->widest,
         .capacity = tables_->capacity.data(),
         .routes_within = tables_->routes_within_from(candidates.first_path),
         .path_of_route = book().path_of_route.data(),
         .pairs_of_route = book().pairs_in_group.data(),
         .route_words = route_words_,
         .routes_of_link = routes_of_link_.data(),
         .seen = {.free_slices_of_link = free_slices_of_link_.data(), .links = links_, .words = words_},
         .stride = stride_,
         .runs = runs_.data(),
         .windows = windows_.data(),
         .summable = summable_,
         .listed = listed_.data()}));
  }

 private:
  const Routebook& book() const { return tables_->book; }

  // MsclBySliceBatch describes these.
  int stride_;
  std::shared_ptr<const MsclTables> tables_;
  int summable_;
  const Kernels* kernels_;
  CandidateKernels candidate_kernels_;
  int links_;
  int words_;
  int route_words_;
  std::vector<std::uint64_t> routes_of_link_;
  Aligned<std::uint64_t> free_slices_of_link_;
  Aligned<std::int32_t> runs_;
  Aligned<std::int32_t> windows_;
  std::vector<int> listed_;
};

}  // namespace

std::unique_ptr<StatefulHeuristic> make_mscl_by_slice(const RequestWorld& world, int widest) {
  return std::make_unique<MsclBySlice>(world, widest);
}

}  // namespace eonsim
