#include "eonsim/flows/forecast/arma.h"

#include <Eigen/Cholesky>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace eonsim {
namespace {

constexpr int kLongOrder = 10;
constexpr int kMaxColumns = kLongOrder + 2;
constexpr int kLead = Arma::kMaxQ;
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMaxColumns, kMaxColumns>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, kMaxColumns, 1>;

// Eigen's products pick their order of summation by the CPU's caches. This one is the same everywhere.
double dot(const double* a, const double* b, int count) {
  std::array<double, 8> sums{};
  int k = 0;
  for (; k + 8 <= count; k += 8) {
    for (int lane = 0; lane < 8; ++lane) sums[lane] += a[k + lane] * b[k + lane];
  }
  for (; k < count; ++k) sums[0] += a[k] * b[k];
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

// Regressions of the last column on any of the others.
class Regression {
 public:
  Regression(const std::vector<const double*>& columns, int rows) : products_(columns.size(), columns.size()) {
    for (int i = 0; i < products_.rows(); ++i) {
      for (int j = 0; j <= i; ++j) products_(i, j) = products_(j, i) = dot(columns[i], columns[j], rows);
    }
  }

  // The least damping keeps a series with an exact recurrence solvable.
  Vector solve(std::span<const int> chosen, double damping = 1e-13) const {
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

  Vector solve_all(double damping = 1e-13) const {
    std::array<int, kMaxColumns> all{};
    std::iota(all.begin(), all.end(), 0);
    return solve(std::span(all).first(products_.cols() - 1), damping);
  }

 private:
  Matrix products_;
};

// The order is: constant, AR, MA.
Arma shifted(Arma model, const Vector& change) {
  int next = 0;
  if (model.has_constant) model.constant += change(next++);
  for (int k = 0; k < model.p; ++k) model.ar[k] += change(next++);
  for (int k = 0; k < model.q; ++k) model.ma[k] += change(next++);
  return model;
}

// Both roots of the MA part keep a margin to the unit circle; on it, the residuals never forget their start.
bool invertible(const Arma& model) {
  constexpr double kMargin = 1.01;
  const double first = model.ma[0] * kMargin;
  const double second = model.ma[1] * kMargin * kMargin;
  return second < 1 && std::abs(first) < 1 + second;
}

// Divides by the MA polynomial, in place. Two zeros stand before `values`.
void unwind(const Arma& model, double* values, int count) {
  if (model.q == 0) return;
  for (int t = 0; t < count; ++t) values[t] = (values[t] - model.ma[1] * values[t - 2]) - model.ma[0] * values[t - 1];
}

}  // namespace

ArmaFitter::ArmaFitter(std::vector<double> series)
    : x_(std::move(series)),
      size_(static_cast<int>(x_.size())),
      skip_(std::min(Arma::kMaxP, size_ / 4)),
      ones_(size_, 1),
      errors_(kLead + size_) {}

double ArmaFitter::evaluate(Arma& model) {
  const int count = size_ - skip_;
  double* errors = &errors_[kLead + skip_];
  std::fill(errors_.data(), errors, 0);
  for (int t = 0; t < count; ++t) errors[t] = x_[skip_ + t] - model.constant;
  for (int k = 0; k < model.p; ++k) {
    const double* lagged = &x_[skip_ - 1 - k];
    const double weight = model.ar[k];
    for (int t = 0; t < count; ++t) errors[t] -= weight * lagged[t];
  }
  unwind(model, errors, count);
  // Under the floor all fits are exact, and the fewest parameters win.
  const double squares = std::max(dot(errors, errors, count), 1e-18 * count);
  const int k = model.parameters() + 1;
  model.aicc = std::isfinite(squares) && count > k + 1
                   ? count * std::log(squares / count) + 2.0 * k * count / (count - k - 1)
                   : HUGE_VAL;
  return squares;
}

// The residuals of a long autoregression stand in for the unknown errors.
void ArmaFitter::estimate_errors() {
  const int order = std::min(kLongOrder, size_ / 4);
  std::vector<const double*> columns = {ones_.data()};
  for (int k = 1; k <= order; ++k) columns.push_back(&x_[order - k]);
  columns.push_back(&x_[order]);
  const Vector weights = Regression(columns, size_ - order).solve_all();
  std::ranges::fill(errors_, 0);
  double* errors = &errors_[kLead + order];
  std::copy(x_.begin() + order, x_.end(), errors);
  for (int k = 0; k <= order; ++k) {
    for (int t = 0; t < size_ - order; ++t) errors[t] -= weights(k) * columns[k][t];
  }
}

std::vector<Arma> ArmaFitter::screen(bool with_constant) {
  estimate_errors();
  std::vector<const double*> columns = {ones_.data()};
  for (int k = 1; k <= skip_; ++k) columns.push_back(&x_[skip_ - k]);
  for (int k = 1; k <= Arma::kMaxQ; ++k) columns.push_back(&errors_[kLead + skip_ - k]);
  columns.push_back(&x_[skip_]);
  const Regression regression(columns, size_ - skip_);

  std::vector<Arma> models;
  std::vector<int> chosen;
  for (int p = 0; p <= skip_; ++p) {
    for (int q = 0; q <= std::min(skip_, Arma::kMaxQ); ++q) {
      chosen.clear();
      for (int k = with_constant ? 0 : 1; k <= p; ++k) chosen.push_back(k);
      for (int k = 1; k <= q; ++k) chosen.push_back(skip_ + k);
      Arma model = shifted({.p = p, .q = q, .has_constant = with_constant}, regression.solve(chosen));
      // Each round pulls both roots outward by a twentieth.
      for (int round = 0; round < 40 && !invertible(model); ++round)
        model.ma = {model.ma[0] * 0.95, model.ma[1] * 0.9025};
      if (!invertible(model)) continue;
      evaluate(model);
      if (std::isfinite(model.aicc)) models.push_back(model);
    }
  }
  std::ranges::stable_sort(models, {}, &Arma::aicc);
  return models;
}

Arma ArmaFitter::refine(Arma model) {
  const int count = size_ - skip_;
  const int stride = kLead + count;
  std::vector<double> slopes(static_cast<std::size_t>(model.parameters()) * stride);
  double squares = evaluate(model);
  double damping = 1e-9;
  for (int round = 0; round < 12; ++round) {
    // How the residuals move with each parameter: its regressor, divided by the MA polynomial.
    std::vector<const double*> columns;
    const auto add = [&](const double* regressor) {
      double* slope = &slopes[columns.size() * stride + kLead];
      std::copy_n(regressor, count, slope);
      unwind(model, slope, count);
      columns.push_back(slope);
    };
    if (model.has_constant) add(ones_.data());
    for (int k = 1; k <= model.p; ++k) add(&x_[skip_ - k]);
    for (int k = 1; k <= model.q; ++k) add(&errors_[kLead + skip_ - k]);
    columns.push_back(&errors_[kLead + skip_]);
    const Regression regression(columns, count);

    const double before = squares;
    for (; damping < 10 && squares == before; damping *= 30) {
      Arma trial = shifted(model, regression.solve_all(damping));
      const double after = invertible(trial) ? evaluate(trial) : HUGE_VAL;
      if (!(after < squares)) continue;
      model = trial;
      squares = after;
      damping /= 300;
    }
    // A gain this small would move the AICc by less than 0.1.
    if (model.q == 0 || count * (before - squares) < 0.1 * before) break;
  }
  return model;
}

void ArmaFitter::forecast(const Arma& model, std::span<double> future) {
  Arma fitted = model;
  evaluate(fitted);
  for (int h = 0; h < std::ssize(future); ++h) {
    double value = model.constant;
    for (int k = model.p; k >= 1; --k) value += model.ar[k - 1] * (k <= h ? future[h - k] : x_[size_ + h - k]);
    for (int k = h + 1; k <= model.q; ++k) value += model.ma[k - 1] * errors_[kLead + size_ + h - k];
    future[h] = value;
  }
}

}  // namespace eonsim
