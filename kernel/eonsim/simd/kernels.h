// The table through which all other code calls the vector kernels. kernels.cpp fills one for each instruction set. Each
// kernel lives in a *_simd.h file beside the plain data that it works on, which is only declared here.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

struct AdaptiveBatch;
struct ArmaBatch;
struct CandidateKernels;
struct Choice;
struct MsclByRouteBatch;
struct MsclBySliceBatch;
struct DrawBatch;
struct CalendarBatch;
struct FirstFitBatch;
struct FirstFitTotals;
struct ObservationBatch;
struct DueBits;
struct PassTotals;
template <class Rate>
struct RangeBatch;
struct RowKernels;
struct SearchKernels;
struct WaveBatch;
struct WaveGroupBatch;

struct Kernels {
  const char* name;
  // The spectrum's kernels for rows of this many words.
  RowKernels (*rows)(int words);
  // Those of the paper's search, for rows of this many words and blocks of this many candidates.
  SearchKernels (*search)(int words, int block_size);
  // Writes the groups' next frames, and returns how many waves it has listed as doubtful.
  int (*generate_wave_groups)(const WaveGroupBatch& batch);
  // Writes a frame of resolution · floor(y + offset) for each step. Returns the least margin.
  double (*advance_waves)(const WaveBatch& waves, int steps, Mbps resolution, Mbps* frames);
  // Sums the flows, and marks the pairs that are due.
  PassTotals (*pass_over_pairs)(const RangeBatch<Mbps>& pairs, const DueBits& due);
  PassTotals (*pass_over_pairs_in_units)(const RangeBatch<std::int16_t>& pairs, const DueBits& due);
  void (*draw_requests)(const DrawBatch& batch);
  void (*list_departures)(const CalendarBatch& batch);
  // First-fit for each request, with the departures between them.
  void (*serve_first_fit)(const FirstFitBatch& batch, FirstFitTotals& totals);
  // The searches through the candidates of one request, for rows of this many words.
  CandidateKernels (*candidates)(int words);
  void (*observe_candidates)(const ObservationBatch& batch);
  Choice (*mscl_by_route)(const MsclByRouteBatch& batch);
  Choice (*mscl_by_slice)(const MsclBySliceBatch& batch);
  Choice (*adaptive)(const AdaptiveBatch& batch);
  // Both bring adaptive up to date with the spectrum. The second also works out all weights and prices anew.
  void (*update_adaptive)(const AdaptiveBatch& batch);
  void (*review_adaptive)(const AdaptiveBatch& batch);
  // The dot product of one column with each of `count` others.
  void (*dot_products)(const double* column, const double* const* others, int count, int rows, double* products);
  // The sum of squared residuals of each ARMA model. `squares` needs room for the most models.
  void (*squared_residuals)(const ArmaBatch& batch, double* squares);
};

// A build defines only the tables of its own architecture.
extern const Kernels kScalarKernels, kSse2Kernels, kAvx2Kernels, kAvx512Kernels, kNeonKernels;

// The instruction sets that this build and this CPU both have, best last.
std::vector<std::string> available_isas();

// "auto" is the best available. Refuses any that is not available.
const Kernels& kernels_for(std::string_view isa);

}  // namespace eonsim
