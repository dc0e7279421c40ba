// The ARIMA forecaster: series whose future is known, figures from R, and the vector code against a plain loop.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <string>
#include <utility>

#include "eonsim/flows/forecast/arima.h"
#include "eonsim/flows/forecast/arma.h"
#include "eonsim/formats/tables/series.h"
#include "eonsim/study/statistics.h"
#include "helpers.h"

namespace eonsim {
namespace {

Values continued(std::span<const double> past, int horizon) {
  Values future(horizon);
  auto_arima(past, future);
  return future;
}

Values sample_series(const std::string& column) {
  ReadContext reading;
  return read_series(Lines::of_file(sample("arima.csv"), 1 << 20), reading, column);
}

TEST_CASE("a constant series stays constant") {
  CHECK(continued(Values(20, 7.5), 3) == Values(3, 7.5));
  CHECK(continued(Values(20, 0), 3) == Values(3, 0));
}

TEST_CASE("a very short series gets a forecast near its values") {
  for (const Values& past : {Values{5}, {5, 6}, {5, 7, 6}, {5, 7, 6, 5}, {6, 5, 7, 6, 5}}) {
    for (const double value : continued(past, 5)) CHECK(std::abs(value - 6) < 3);
  }
}

TEST_CASE("a sine and a line go on, at any scale") {
  for (const double scale : {1.0, 1e-6, 1e9}) {
    Values sine;
    Values line;
    for (int t = 1; t <= 70; ++t) {
      sine.push_back(scale * (85 + 15 * std::sin(2 * std::numbers::pi * t / 5)));
      line.push_back(scale * (3 + 2 * t));
    }
    for (const Values& series : {sine, line}) {
      const Values future = continued(std::span(series).first(50), 20);
      for (int step = 0; step < 20; ++step) CHECK(future[step] == near(series[50 + step], 1e-6));
    }
  }
}

// The figures in the next two tests are from R: urca's ur.kpss, and forecast 8.20 through tests/peers/arima.R.
TEST_CASE("the KPSS statistic is R's") {
  CHECK(kpss(sample_series("ar2")) == near(0.049419725, 1e-7));
  CHECK(kpss(sample_series("drift")) == near(4.3216819, 1e-7));
}

TEST_CASE("the hold-out error is within 10% of auto.arima's, or better") {
  for (const auto& [column, theirs] : {std::pair("ar2", 2.078), {"ma1", 1.2789}, {"drift", 1.8272}, {"wave", 7.4339}}) {
    const Values series = sample_series(column);
    double errors = 0;
    for (int start = 0; start <= 40; ++start) {
      const Values future = continued(std::span(series).subspan(start, 80), 10);
      double squares = 0;
      for (int step = 0; step < 10; ++step) squares += std::pow(future[step] - series[start + 80 + step], 2);
      errors += std::sqrt(squares / 10);
    }
    CHECK(errors / 41 < 1.1 * theirs);
  }
}

TEST_CASE("moving-average terms are found where they belong") {
  Dice dice(16);
  Values past;
  double previous_shock = 0;
  while (past.size() < 1000) {
    const double shock = dice.real() - 0.5;
    past.push_back(shock + 0.9 * previous_shock);
    previous_shock = shock;
  }
  Values future(1);
  CHECK(auto_arima(past, future).q > 0);
}

TEST_CASE("models that are screened side by side get the AICc of a plain loop, on every instruction set") {
  Dice dice(18);
  for (const int size : {24, 50, 301}) {
    Values x(size);
    for (int t = 1; t < size; ++t) x[t] = 0.6 * x[t - 1] + dice.real();
    for (const std::string& isa : available_isas()) {
      const std::vector<Arma> models = ArmaFitter(x, kernels_for(isa)).screen(/*with_constant=*/true);
      CHECK(models.size() > 12);
      for (const Arma& model : models) {
        Values errors(size);
        double squares = 0;
        for (int t = Arma::kMaxP; t < size; ++t) {
          errors[t] = x[t] - model.constant - model.ma[0] * errors[t - 1] - model.ma[1] * errors[t - 2];
          for (int k = 0; k < model.p; ++k) errors[t] -= model.ar[k] * x[t - 1 - k];
          squares += errors[t] * errors[t];
        }
        const double count = size - Arma::kMaxP;
        const double k = model.parameters() + 1;
        CHECK(model.aicc == near(count * std::log(squares / count) + 2 * k * count / (count - k - 1), 1e-10));
      }
      Values future(20);
      auto_arima(x, future, kernels_for(isa));
      CHECK(future == continued(x, 20));
    }
  }
}

TEST_CASE("a forecast never explodes, and a fallback is reported") {
  Dice dice(17);
  int fallbacks = 0;
  for (int round = 0; round < 60; ++round) {
    Values past(dice.between(1, 40));
    const double growth = dice.pick({1.0, 1.3, -1.5});
    for (std::size_t t = 0; t < past.size(); ++t) past[t] = std::pow(growth, t) + dice.pick({0.0, 0.0, dice.real()});
    Values future(300);
    if (auto_arima(past, future).fell_back) ++fallbacks;
    const auto [low, high] = std::ranges::minmax(past);
    CHECK(std::abs(future.back() - past.back()) <= 1000 * (high - low));
  }
  CHECK(fallbacks > 10);
}

}  // namespace
}  // namespace eonsim
