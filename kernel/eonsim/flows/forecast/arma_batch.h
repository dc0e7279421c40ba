// The plain data that the vector kernels of ARMA fitting work on.
#pragma once

namespace eonsim {

// Term k of a sum goes to partial sum k % 8, a last incomplete eight to the first, and the eight are added in order.
// So every instruction set rounds alike.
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
