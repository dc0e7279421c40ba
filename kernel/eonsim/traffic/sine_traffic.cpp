#include "eonsim/traffic/sine_traffic.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {

class SineTraffic::Recurrence final : public Traffic::Cursor {
 public:
  explicit Recurrence(const SineTraffic& traffic)
      : traffic_(traffic), latest_(traffic.height_.size()), earlier_(traffic.height_.size()) {}

  void read(int t, std::span<Mbps> frame) override {
    if (t != next_ || t >= next_anchor_) anchor(t);
    next_ = t + 1;
    const WaveBatch batch = {traffic_.height_.data(), traffic_.twice_cosine_.data(), latest_.data(), earlier_.data(),
                             static_cast<int>(latest_.size())};
    const double moved = traffic_.kernels_.advance_waves(batch, traffic_.quantum_, frame.data());
    latest_.swap(earlier_);
    if (moved >= 0.5 - traffic_.error_bound_) [[unlikely]] {
      redo_close_calls(t, frame);
    }
    const Mbps between_dcs = traffic_.rate(traffic_.model_.between_dcs, t);
    for (const int pair : traffic_.model_.dc_pairs) frame[pair] += between_dcs;
  }

 private:
  // Both values come from one angle. Two separately rounded angles would give the wave a wrong slope.
  void anchor(int t) {
    for (std::size_t k = 0; k < latest_.size(); ++k) {
      const Wave& wave = traffic_.model_.waves[k];
      if (wave.amplitude == 0) continue;
      const double angle = wave.omega * (t - 1) + wave.phase;
      const double sine = std::sin(angle);
      latest_[k] = traffic_.height_[k] * sine;
      earlier_[k] = traffic_.height_[k] * (sine * traffic_.twice_cosine_[k] / 2 - std::cos(angle) * traffic_.sine_[k]);
    }
    next_anchor_ = t + traffic_.anchor_every_;
  }

  void redo_close_calls(int t, std::span<Mbps> frame) const {
    for (std::size_t k = 0; k < latest_.size(); ++k) {
      const double value = latest_[k] + traffic_.height_[k];
      const double moved = std::abs(value * traffic_.quantum_ - frame[k]) / traffic_.quantum_;
      if (moved >= 0.5 - 2 * traffic_.error_bound_) frame[k] = traffic_.rate(traffic_.model_.waves[k], t);
    }
  }

  const SineTraffic& traffic_;
  Aligned<double> latest_;
  Aligned<double> earlier_;
  int next_ = 0;
  int next_anchor_ = 0;
};

SineTraffic::SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps quantum,
                         const Kernels& kernels)
    : Traffic(nodes, iterations), model_(std::move(model)), quantum_(quantum), kernels_(kernels) {
  const std::span<const Wave> waves = model_.waves;
  double volume = static_cast<double>(model_.dc_pairs.size()) * model_.between_dcs.sum(iterations);
  for (const Wave& wave : waves) volume += wave.amplitude > 0 ? wave.sum(iterations) : 0;
  scale_ = load_tbps * 1e6 * iterations / volume / quantum;

  const auto tallest = [](std::span<const Wave> some) {
    return std::ranges::max(some, {}, &Wave::amplitude).amplitude;
  };
  const double on_top =
      std::max(model_.dc_pairs.empty() ? 0 : model_.between_dcs.amplitude, tallest(waves.subspan(layout().pairs)));
  const double peak = (2 * scale_ * (tallest(waves.first(layout().pairs)) + on_top) + 2) * quantum;
  if (!(volume > 0 && peak <= kMaxPairMbps)) {
    refuse("--load: one pair's flow could pass the limit of ", kMaxPairMbps / 1'000'000, " Tb/s; reduce the load");
  }
  peak_ = static_cast<Mbps>(peak);

  // Each step errs by at most 4 ulps of the height, and an error grows by at most one of itself per later step:
  // 2n² ulps after n steps, doubled for the anchor's own. The formula itself rounds its angle twice.
  constexpr double kUlp = std::numeric_limits<double>::epsilon();
  const double drift = 4 * kUlp * scale_ * tallest(waves);
  const double close_calls = 0.01 / static_cast<double>(waves.size());  // aim at one frame in fifty
  while (anchor_every_ > 64 && drift * anchor_every_ * anchor_every_ > close_calls) anchor_every_ /= 2;
  double angle_error = 0;
  for (const Wave& wave : waves) {
    height_.push_back(scale_ * wave.amplitude);
    twice_cosine_.push_back(2 * std::cos(wave.omega));
    sine_.push_back(std::sin(wave.omega));
    angle_error = std::max(angle_error, 4 * kUlp * height_.back() * (wave.omega * iterations + std::abs(wave.phase)));
  }
  error_bound_ = drift * anchor_every_ * anchor_every_ + angle_error;
}

Mbps SineTraffic::rate(const Wave& wave, int t) const {
  return static_cast<Mbps>(std::llround(scale_ * wave.at(t)) * quantum_);
}

std::unique_ptr<Traffic::Cursor> SineTraffic::cursor() const { return std::make_unique<Recurrence>(*this); }

}  // namespace eonsim
