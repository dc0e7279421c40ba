#pragma once

#include <span>

#include "eonsim/plugins.h"

namespace eonsim {

struct ArimaOrder {
  int p = 0;
  int d = 0;
  int q = 0;
  bool fell_back = false;  // the best model could not be fitted, or its forecast exploded
};

// The KPSS statistic for stationarity around a level (Kwiatkowski, Phillips, Schmidt and Shin, 1992).
double kpss(std::span<const double> series);

// Chooses a model for `past`, which is not empty, and fills `future` from it. docs/forecasts.md has the method.
ArimaOrder auto_arima(std::span<const double> past, std::span<double> future);

class ArimaForecaster final : public Forecaster {
 public:
  bool forecast(std::span<const double> past, std::span<double> future) const override {
    return !auto_arima(past, future).fell_back;
  }
};

}  // namespace eonsim
