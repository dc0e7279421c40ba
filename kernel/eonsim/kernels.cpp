// Gathers all vector kernels into one table. The build compiles this file once for each instruction set, and gives the
// set's name in EONSIM_ISA, the table's in EONSIM_TABLE, and xsimd's architecture in EONSIM_ARCH.
#include "eonsim/simd/kernels.h"

#include "eonsim/flows/allocation/range_pass_simd.h"
#include "eonsim/flows/forecast/arma_simd.h"
#include "eonsim/flows/search/search_data.h"
#include "eonsim/flows/traffic/units.h"

#ifndef __AVX512F__
#include "eonsim/flows/search/obstacles_simd.h"
#include "eonsim/flows/search/scan_simd.h"
#include "eonsim/flows/traffic/single_waves_simd.h"
#include "eonsim/requests/heuristics/adaptive_simd.h"
#include "eonsim/requests/heuristics/mscl_by_route_simd.h"
#include "eonsim/requests/heuristics/mscl_by_slice_simd.h"
#endif
#include "eonsim/flows/traffic/waves_simd.h"
#include "eonsim/requests/candidates_simd.h"
#include "eonsim/requests/first_fit_simd.h"
#include "eonsim/requests/learning/observation_simd.h"
#include "eonsim/requests/traffic/calendar_simd.h"
#include "eonsim/requests/traffic/draw_simd.h"

namespace eonsim {
namespace {

// Calls `make` with the number of registers that a row takes, as a constant. That is done for rows of up to one cache
// line, or two in AVX2 and AVX-512. Longer rows get 0, which stands for a length that is known only at run time.
template <int kParts = 1, class Make>
auto for_row_of(int words, const Make& make) {
  constexpr int kMostLines = kWordLanes >= 4 ? 2 : 1;
  constexpr int kMostParts = kMostLines * kLineWords / kWordLanes;
  if constexpr (kParts > 0) {
    if (words > kParts * kWordLanes) return for_row_of<(kParts < kMostParts ? kParts + 1 : 0)>(words, make);
  }
  return make.template operator()<kParts>();
}

template <int kParts>
RowKernels row_kernels() {
  using Row = BitRow<kParts>;
  return {.first_fit = Row::first_fit,
          .starts = Row::starts,
          .is_free = Row::is_free,
          .toggle = Row::toggle,
          .flip = Row::flip};
}

RowKernels rows_of(int words) {
  RowKernels kernels = for_row_of(words, []<int kParts>() { return row_kernels<kParts>(); });
#ifdef __AVX2__
  // A row that fits 128 bits is a tenth faster in SSE2, where no shift crosses a register's halves.
  if (words <= 2) {
    const RowKernels narrow = kSse2Kernels.rows(words);
    kernels.first_fit = narrow.first_fit;
    kernels.is_free = narrow.is_free;
    kernels.toggle = narrow.toggle;
  }
#endif
  return kernels;
}

#ifdef __AVX512F__
// These kernels are laid out for registers of 32 bytes, so AVX-512 takes them from AVX2.
SearchKernels search_kernels(int words, int block_size) { return kAvx2Kernels.search(words, block_size); }
int generate_waves(const WaveGroupBatch& batch) { return kAvx2Kernels.generate_wave_groups(batch); }
PassTotals pass_in_units(const RangeBatch<Units>& pairs, const DueBits& due) {
  return kAvx2Kernels.pass_over_pairs_in_units(pairs, due);
}
Choice mscl_by_route(const MsclByRouteBatch& batch) { return kAvx2Kernels.mscl_by_route(batch); }
Choice mscl_by_slice(const MsclBySliceBatch& batch) { return kAvx2Kernels.mscl_by_slice(batch); }
Choice adaptive(const AdaptiveBatch& batch) { return kAvx2Kernels.adaptive(batch); }
void update_adaptive(const AdaptiveBatch& batch) { kAvx2Kernels.update_adaptive(batch); }
void review_adaptive(const AdaptiveBatch& batch) { kAvx2Kernels.review_adaptive(batch); }
#else
template <int kParts, int kBlockSize, class Mask>
SearchKernels search_kernels_of() {
  return {.occupy = occupy_channel,
          .release = release_channel<Mask>,
          .prepare_block = prepare_block<kParts, kBlockSize>,
          .search_block = search_block<kParts, kBlockSize>,
          .search_past_obstacles = search_past_obstacles<kParts>};
}

SearchKernels search_kernels(int words, int block_size) {
  return for_row_of(words, [&]<int kParts>() {
    if (block_size == kShortBlock) return search_kernels_of<kParts, kShortBlock, std::uint8_t>();
    return search_kernels_of<kParts, kBlock, std::uint32_t>();
  });
}

int generate_waves(const WaveGroupBatch& batch) { return generate_wave_groups(batch); }
PassTotals pass_in_units(const RangeBatch<Units>& pairs, const DueBits& due) { return pass_over_pairs(pairs, due); }
Choice mscl_by_route(const MsclByRouteBatch& batch) { return place_by_route_lanes(batch); }
Choice mscl_by_slice(const MsclBySliceBatch& batch) { return place_by_slice_lanes(batch); }
Choice adaptive(const AdaptiveBatch& batch) { return place_adaptively(batch); }
void update_adaptive(const AdaptiveBatch& batch) { update_outlooks(batch); }
void review_adaptive(const AdaptiveBatch& batch) { review_adaptively(batch); }
#endif

void serve_first_fit(const FirstFitBatch& batch, FirstFitTotals& totals) {
  for_row_of((batch.slices + 63) / 64, [&]<int kParts>() { serve_stretch<kParts>(batch, totals); });
}

CandidateKernels candidate_kernels(int words) {
  return for_row_of(words, []<int kParts>() {
    return CandidateKernels{.first_fit = first_fit_of_candidates<kParts>,
                            .find_backup = find_backup_of_candidates<kParts>,
                            .lowest_slice = lowest_slice_of_candidates<kParts>,
                            .find_starts = find_starts_on_path<kParts>};
  });
}

void observe_candidates(const ObservationBatch& batch) {
  for_row_of((batch.all.slices + 63) / 64, [&]<int kParts>() { observe_paths<kParts>(batch); });
}

}  // namespace

const Kernels EONSIM_TABLE = {.name = EONSIM_ISA,
                              .rows = rows_of,
                              .search = search_kernels,
                              .generate_wave_groups = generate_waves,
                              .advance_waves = advance_waves,
                              .pass_over_pairs = pass_over_pairs<Mbps>,
                              .pass_over_pairs_in_units = pass_in_units,
                              .draw_requests = draw_requests,
                              .list_departures = list_departures,
                              .serve_first_fit = serve_first_fit,
                              .candidates = candidate_kernels,
                              .observe_candidates = observe_candidates,
                              .mscl_by_route = mscl_by_route,
                              .mscl_by_slice = mscl_by_slice,
                              .adaptive = adaptive,
                              .update_adaptive = update_adaptive,
                              .review_adaptive = review_adaptive,
                              .dot_products = dot_products,
                              .squared_residuals = squared_residuals};

}  // namespace eonsim
