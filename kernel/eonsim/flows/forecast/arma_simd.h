// The two inner loops of ARMA fitting, compiled for each instruction set (see simd/lanes.h). Both sum in the order that
// kPartialSums lays down, whatever the width of a register.
#pragma once

#include "eonsim/flows/forecast/arma_batch.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

// The products of `column` with each of `count` others. Four are made at a time, since each sum must wait for its own
// last addition.
inline void dot_products(const double* column, const double* const* others, int count, int rows, double* products) {
  constexpr int kTogether = 4;
  constexpr int kParts = kPartialSums / kLanes<double>;
  for (int first = 0; first < count; first += kTogether) {
    const double* other[kTogether];
    Batch<double> sums[kTogether][kParts];
    for (int k = 0; k < kTogether; ++k) {
      // A last group of fewer than four is filled up with its first column, and the extra sums are dropped.
      other[k] = others[first + k < count ? first + k : first];
      for (auto& sum : sums[k]) sum = Batch<double>(0.0);
    }
    int row = 0;
    for (; row + kPartialSums <= rows; row += kPartialSums) {
      for (int part = 0; part < kParts; ++part) {
        const int at = row + part * kLanes<double>;
        for (int k = 0; k < kTogether; ++k) sums[k][part] += load(column + at) * load(other[k] + at);
      }
    }
    double partial[kTogether][kPartialSums];
    for (int k = 0; k < kTogether; ++k) {
      for (int part = 0; part < kParts; ++part) store(&partial[k][part * kLanes<double>], sums[k][part]);
    }
    for (int k = 0; k < kTogether && first + k < count; ++k) {
      double sum = partial[k][0];
      for (int rest = row; rest < rows; ++rest) sum += column[rest] * other[k][rest];
      for (int lane = 1; lane < kPartialSums; ++lane) sum += partial[k][lane];
      products[first + k] = sum;
    }
  }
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
