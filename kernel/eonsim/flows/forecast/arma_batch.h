// The data that the vector kernels of ARMA fitting work on. It is plain, since they are compiled for each instruction
// set.
#pragma once

namespace eonsim {

// Every instruction set must round a long sum alike. So term k goes to partial sum k % 8, the terms after the last
// whole eight go to partial sum 0, and the partial sums are added in order.
inline constexpr int kPartialSums = 8;

// Models side by side, a lane for each. The weights that a model lacks are zero.
struct ArmaBatch {
  static constexpr int kMostModels = 24;
  static constexpr int kMostLags = 5;

  const double* series;  // `lags` more values stand before it
  int count;
  int lags;
  int models = 0;
  double constant[kMostModels] = {};
  double ar[kMostLags][kMostModels] = {};
  double ma[2][kMostModels] = {};
};

}  // namespace eonsim
