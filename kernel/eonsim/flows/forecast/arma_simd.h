// The two inner loops of ARMA fitting, compiled for each instruction set (see simd/lanes.h). Both sum in the order that
// kPartialSums lays down, whatever the width of a register.
#pragma once

#include "eonsim/flows/forecast/arma_batch.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

// The products of `column` with each of kCount others. They are made together, since each sum must wait for its own
// last addition.
template <int kCount>
inline void dot_products_together(const double* column, const double* const* others, int rows, double* products) {
  constexpr int kParts = kPartialSums / kLanes<double>;
  Batch<double> sums[kCount][kParts];
  for (auto& parts : sums) {
    for (auto& sum : parts) sum = Batch<double>(0.0);
  }
  std::ptrdiff_t row = 0;
  for (; row + kPartialSums <= rows; row += kPartialSums) {
    for (int part = 0; part < kParts; ++part) {
      const std::ptrdiff_t at = row + part * kLanes<double>;
      for (int k = 0; k < kCount; ++k) sums[k][part] += load(column + at) * load(others[k] + at);
    }
  }
  for (int k = 0; k < kCount; ++k) {
    double partial[kPartialSums];
    for (int part = 0; part < kParts; ++part) store(&partial[part * kLanes<double>], sums[k][part]);
    double sum = partial[0];
    for (std::ptrdiff_t rest = row; rest < rows; ++rest) sum += column[rest] * others[k][rest];
    for (int lane = 1; lane < kPartialSums; ++lane) sum += partial[lane];
    products[k] = sum;
  }
}

inline void dot_products(const double* column, const double* const* others, int count, int rows, double* products) {
  int done = 0;
  for (; count - done >= 4; done += 4) dot_products_together<4>(column, others + done, rows, products + done);
  if (count - done == 3) dot_products_together<3>(column, others + done, rows, products + done);
  if (count - done == 2) dot_products_together<2>(column, others + done, rows, products + done);
  if (count - done == 1) dot_products_together<1>(column, others + done, rows, products + done);
}

// Each model's sum of squared residuals. A residual depends on the one before it, so the lanes hold different models.
inline void squared_residuals(const ArmaBatch& batch, double* squares) {
  const int whole = batch.count / kPartialSums * kPartialSums;
  for (int first = 0; first < batch.models; first += kLanes<double>) {
    Batch<double> last(0.0);
    Batch<double> before_last = last;
    Batch<double> sums[kPartialSums];
    for (auto& sum : sums) sum = last;
    for (int t = 0; t < batch.count; ++t) {
      Batch<double> error = Batch<double>(batch.series[t]) - load(batch.constant + first);
      // The constant bound lets the compiler unroll this loop.
      for (int k = 0; k < ArmaBatch::kMostLags && k < batch.lags; ++k)
        error -= load(batch.ar[k] + first) * Batch<double>(batch.series[t - 1 - k]);
      error = (error - load(batch.ma[1] + first) * before_last) - load(batch.ma[0] + first) * last;
      before_last = last;
      last = error;
      sums[t < whole ? t % kPartialSums : 0] += error * error;
    }
    for (int lane = 1; lane < kPartialSums; ++lane) sums[0] += sums[lane];
    store(squares + first, sums[0]);
  }
}

}  // namespace
}  // namespace eonsim
