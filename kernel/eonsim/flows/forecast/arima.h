// Forecasts a series by an ARIMA(p, d, q) model whose order is chosen anew each time (docs/internals/forecasts.md).
// This is the default forecaster of the relocation policies.
#pragma once

#include <span>

#include "eonsim/plugins.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

struct ArimaOrder {
  int p = 0;
  int d = 0;
  int q = 0;
  bool fell_back = false;  // the best model could not be fitted, or its forecast exploded
};

// The KPSS statistic for stationarity around a level (Kwiatkowski, Phillips, Schmidt and Shin, 1992).
double kpss(std::span<const double> series);

// Chooses a model for `past`, which is not empty, and fills `future` from it.
ArimaOrder auto_arima(std::span<const double> past, std::span<double> future,
                      const Kernels& kernels = kernels_for("auto"));

class ArimaForecaster final : public Forecaster {
 public:
  explicit ArimaForecaster(const Kernels& kernels) : kernels_(kernels) {}

  bool forecast(std::span<const double> past, std::span<double> future) const override {
    return !auto_arima(past, future, kernels_).fell_back;
  }

 private:
  const Kernels& kernels_;
};

}  // namespace eonsim
