// Every fit comes down to linear regressions, which are solved from their normal equations. The long sums are taken by
// the vector kernels in a fixed order, so that a forecast is the same on every processor.
#include "eonsim/flows/forecast/arma.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace eonsim {
namespace {

constexpr int kLongOrder = 10;               // of the autoregression that estimates the errors
constexpr int kMaxColumns = kLongOrder + 2;  // its lags, the constant and the series itself
constexpr int kValuesPerLag = 4;             // a series must have this many values for each lag of a model
constexpr int kLeadingZeros = Arma::kMaxQ;
// Even a plain regression is damped a little, which keeps a series with an exact recurrence solvable.
constexpr double kLeastDamping = 1e-13;
static_assert((Arma::kMaxP + 1) * (Arma::kMaxQ + 1) <= ArmaBatch::kMostModels);

using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMaxColumns, kMaxColumns>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, kMaxColumns, 1>;

// Regressions of the last column on any of the others. Eigen's own products would pick their order of summation by the
// CPU's caches.
class Regression {
 public:
  Regression(const Kernels& kernels, const std::vector<const double*>& columns, int rows)
      : products_(columns.size(), columns.size()) {
    for (int i = 0; i < products_.rows(); ++i) {
      kernels.dot_products(columns[i], columns.data(), i + 1, rows, &products_(0, i));
      for (int j = 0; j < i; ++j) products_(i, j) = products_(j, i);
    }
  }

  // Returns a weight for each of the chosen columns.
  Vector solve(std::span<const int> chosen, double damping = kLeastDamping) const {
    const auto count = std::ssize(chosen);
    Matrix left(count, count);
    Vector right(count);
    for (int i = 0; i < count; ++i) {
      for (int j = 0; j < count; ++j) left(i, j) = products_(chosen[i], chosen[j]);
      left(i, i) *= 1 + damping;
      right(i) = products_(chosen[i], products_.cols() - 1);
    }
    return count > 0 ? Vector(left.ldlt().solve(right)) : right;
  }

  Vector solve_all(double damping = kLeastDamping) const {
    std::array<int, kMaxColumns> all{};
    std::iota(all.begin(), all.end(), 0);
    return solve(std::span(all).first(products_.cols() - 1), damping);
  }

 private:
  Matrix products_;
};

// Adds `change` to the model's parameters. It lists the constant, then the AR weights, then the MA weights.
Arma with_change(Arma model, const Vector& change) {
  int next = 0;
  if (model.has_constant) model.constant += change(next++);
  for (int k = 0; k < model.p; ++k) model.ar[k] += change(next++);
  for (int k = 0; k < model.q; ++k) model.ma[k] += change(next++);
  return model;
}

// Both roots of the MA part keep a margin to the unit circle; on it, the residuals never forget their start.
bool is_invertible(const Arma& model) {
  constexpr double kMargin = 1.01;
  const double first = model.ma[0] * kMargin;
  const double second = model.ma[1] * kMargin * kMargin;
  return second < 1 && std::abs(first) < 1 + second;
}

// Pulls both roots of the MA part outward by a twentieth at a time. Returns whether the model ends up invertible.
bool make_invertible(Arma& model) {
  constexpr int kMostRounds = 40;
  constexpr double kShrink = 0.95;
  constexpr double kShrinkSquared = 0.9025;
  for (int round = 0; round < kMostRounds; ++round) {
    if (is_invertible(model)) return true;
    model.ma = {model.ma[0] * kShrink, model.ma[1] * kShrinkSquared};
  }
  return is_invertible(model);
}

void add_to_batch(ArmaBatch& batch, const Arma& model) {
  batch.constant[batch.models] = model.constant;
  for (int k = 0; k < model.p; ++k) batch.ar[k][batch.models] = model.ar[k];
  for (int k = 0; k < model.q; ++k) batch.ma[k][batch.models] = model.ma[k];
  ++batch.models;
}

// Divides two series by the MA polynomial, side by side, since each value waits for the one before it.
void divide_by_ma(const Arma& model, const double* first, const double* second, int count, double* to_first,
                  double* to_second) {
  const auto [near, far] = model.ma;
  std::array<double, 2> last{};
  std::array<double, 2> before_last{};
  for (int t = 0; t < count; ++t) {
    const std::array next = {(first[t] - far * before_last[0]) - near * last[0],
                             (second[t] - far * before_last[1]) - near * last[1]};
    before_last = last;
    last = next;
    to_first[t] = next[0];
    to_second[t] = next[1];
  }
}

}  // namespace

ArmaFitter::ArmaFitter(std::vector<double> series, const Kernels& kernels)
    : kernels_(kernels),
      x_(std::move(series)),
      size_(static_cast<int>(x_.size())),
      skip_(std::min(Arma::kMaxP, size_ / kValuesPerLag)),
      ones_(size_, 1),
      errors_(kLeadingZeros + size_) {}

double ArmaFitter::evaluate(Arma& model) {
  const int count = size_ - skip_;
  double* errors = &errors_[kLeadingZeros + skip_];
  std::fill(errors_.data(), errors, 0);
  for (int t = 0; t < count; ++t) errors[t] = x_[skip_ + t] - model.constant;
  for (int k = 0; k < model.p; ++k) {
    const double* lagged = &x_[skip_ - 1 - k];
    const double weight = model.ar[k];
    for (int t = 0; t < count; ++t) errors[t] -= weight * lagged[t];
  }
  if (model.q > 0) divide_by_ma(model, errors, errors, count, errors, errors);
  double squares = 0;
  kernels_.dot_products(errors, &errors, 1, count, &squares);
  return set_aicc(model, squares);
}

double ArmaFitter::set_aicc(Arma& model, double squares) const {
  const int count = size_ - skip_;
  // Below this mean square all fits count as exact, so that the one with the fewest parameters wins.
  constexpr double kLeastMeanSquare = 1e-18;
  squares = std::max(squares, kLeastMeanSquare * count);
  const int k = model.parameters() + 1;  // the variance counts as a parameter too
  if (std::isfinite(squares) && count > k + 1) {
    model.aicc = count * std::log(squares / count) + 2.0 * k * count / (count - k - 1);
  } else {
    model.aicc = HUGE_VAL;
  }
  return squares;
}

// The residuals of a long autoregression stand in for the unknown errors.
void ArmaFitter::estimate_errors() {
  const int order = std::min(kLongOrder, size_ / kValuesPerLag);
  std::vector<const double*> columns = {ones_.data()};
  for (int k = 1; k <= order; ++k) columns.push_back(&x_[order - k]);
  columns.push_back(&x_[order]);
  const Vector weights = Regression(kernels_, columns, size_ - order).solve_all();
  std::ranges::fill(errors_, 0);
  double* errors = &errors_[kLeadingZeros + order];
  std::copy(x_.begin() + order, x_.end(), errors);
  for (int k = 0; k <= order; ++k) {
    for (int t = 0; t < size_ - order; ++t) errors[t] -= weights(k) * columns[k][t];
  }
}

std::vector<Arma> ArmaFitter::screen(bool with_constant) {
  estimate_errors();
  // Column 0 is the constant, columns 1 … skip_ are the lagged values, and the lagged errors follow.
  std::vector<const double*> columns = {ones_.data()};
  for (int k = 1; k <= skip_; ++k) columns.push_back(&x_[skip_ - k]);
  for (int k = 1; k <= Arma::kMaxQ; ++k) columns.push_back(&errors_[kLeadingZeros + skip_ - k]);
  columns.push_back(&x_[skip_]);
  const Regression regression(kernels_, columns, size_ - skip_);

  std::vector<Arma> models;
  std::vector<int> chosen;
  ArmaBatch batch = {.series = &x_[skip_], .count = size_ - skip_, .lags = skip_};
  for (int p = 0; p <= skip_; ++p) {
    for (int q = 0; q <= std::min(skip_, Arma::kMaxQ); ++q) {
      chosen.clear();
      if (with_constant) chosen.push_back(0);
      for (int k = 1; k <= p; ++k) chosen.push_back(k);
      for (int k = 1; k <= q; ++k) chosen.push_back(skip_ + k);
      Arma model = with_change({.p = p, .q = q, .has_constant = with_constant}, regression.solve(chosen));
      if (!make_invertible(model)) continue;
      models.push_back(model);
      add_to_batch(batch, model);
    }
  }
  std::array<double, ArmaBatch::kMostModels> squares{};
  kernels_.squared_residuals(batch, squares.data());
  for (int k = 0; k < batch.models; ++k) set_aicc(models[k], squares[k]);
  std::erase_if(models, [](const Arma& model) { return !std::isfinite(model.aicc); });
  std::ranges::stable_sort(models, {}, &Arma::aicc);
  return models;
}

// A column for each parameter says how the residuals move with it: that is its regressor, divided by the MA polynomial.
// The last column is the residuals, which errors_ must hold. The others may point into `slopes`.
std::vector<const double*> ArmaFitter::gauss_newton_columns(const Arma& model, std::vector<double>& slopes) const {
  const int count = size_ - skip_;
  std::vector<const double*> columns;
  if (model.has_constant) columns.push_back(ones_.data());
  for (int k = 1; k <= model.p; ++k) columns.push_back(&x_[skip_ - k]);
  for (int k = 1; k <= model.q; ++k) columns.push_back(&errors_[kLeadingZeros + skip_ - k]);
  if (model.q > 0) {
    for (std::size_t k = 0; k < columns.size(); k += 2) {
      const std::size_t next = std::min(k + 1, columns.size() - 1);  // an odd last column is paired with itself
      divide_by_ma(model, columns[k], columns[next], count, &slopes[k * count], &slopes[next * count]);
      columns[k] = &slopes[k * count];
      columns[next] = &slopes[next * count];
    }
  }
  columns.push_back(&errors_[kLeadingZeros + skip_]);
  return columns;
}

Arma ArmaFitter::refine(Arma model) {
  constexpr int kMostRounds = 12;
  constexpr double kFirstDamping = 1e-9;
  constexpr double kMostDamping = 10;
  constexpr double kDampingRise = 30;   // after every trial
  constexpr double kDampingFall = 300;  // after a trial that succeeds, which leaves a tenth in all
  constexpr double kLeastAiccGain = 0.1;

  const int count = size_ - skip_;
  std::vector<double> slopes(static_cast<std::size_t>(model.parameters()) * count);
  double squares = evaluate(model);
  double damping = kFirstDamping;
  for (int round = 0; round < kMostRounds; ++round) {
    const Regression regression(kernels_, gauss_newton_columns(model, slopes), count);
    const double before = squares;
    // More damping gives a shorter step. It rises until a step lowers the sum of squares.
    while (damping < kMostDamping && squares == before) {
      Arma trial = with_change(model, regression.solve_all(damping));
      const double after = is_invertible(trial) ? evaluate(trial) : HUGE_VAL;
      if (after < squares) {
        model = trial;
        squares = after;
        damping /= kDampingFall;
      }
      damping *= kDampingRise;
    }
    // Without an MA part the problem is linear, and one step solves it.
    if (model.q == 0) break;
    // The AICc has fallen by about count · (before − squares) / before.
    if (count * (before - squares) < kLeastAiccGain * before) break;
  }
  return model;
}

void ArmaFitter::forecast(const Arma& model, std::span<double> future) {
  Arma fitted = model;
  evaluate(fitted);
  for (int h = 0; h < std::ssize(future); ++h) {
    double value = model.constant;
    for (int k = model.p; k >= 1; --k) value += model.ar[k - 1] * (k <= h ? future[h - k] : x_[size_ + h - k]);
    // Future errors are expected to be zero, so only those of the past count.
    for (int k = h + 1; k <= model.q; ++k) value += model.ma[k - 1] * errors_[kLeadingZeros + size_ + h - k];
    future[h] = value;
  }
}

}  // namespace eonsim
