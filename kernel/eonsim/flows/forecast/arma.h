// ARMA models of a stationary series, fitted by conditional least squares. A full fit is expensive, so all orders first
// get a quick estimate, and the caller refines only the best.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "eonsim/flows/forecast/arma_batch.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

// x(t) = constant + Σ ar[k] · x(t − 1 − k) + e(t) + Σ ma[k] · e(t − 1 − k)
struct Arma {
  static constexpr int kMaxP = ArmaBatch::kMostLags;
  static constexpr int kMaxQ = 2;

  int p = 0;
  int q = 0;
  bool has_constant = false;
  double constant = 0;
  std::array<double, kMaxP> ar{};
  std::array<double, kMaxQ> ma{};
  double aicc = 0;

  int parameters() const { return p + q + (has_constant ? 1 : 0); }
};

class ArmaFitter {
 public:
  ArmaFitter(std::vector<double> series, const Kernels& kernels);

  // A first estimate of every order that the series is long enough for (Hannan and Rissanen), best first.
  std::vector<Arma> screen(bool with_constant);
  // Improves an estimate by damped Gauss-Newton steps.
  Arma refine(Arma model);
  void forecast(const Arma& model, std::span<double> future);

 private:
  // Leaves the residuals in errors_, sets the model's AICc and returns their sum of squares.
  double evaluate(Arma& model);
  // Sets the model's AICc from a sum of squares. Returns that sum, raised to the floor below which fits count as exact.
  double set_aicc(Arma& model, double squares) const;
  void estimate_errors();
  std::vector<const double*> gauss_newton_columns(const Arma& model, std::vector<double>& slopes) const;

  const Kernels& kernels_;
  std::vector<double> x_;
  int size_;
  int skip_;  // all models leave out this many first values, so that their AICc can be compared
  std::vector<double> ones_;
  std::vector<double> errors_;  // the error of x_[t] is at kMaxQ + t, and zeros stand before the first
};

}  // namespace eonsim
