#include "eonsim/flows/traffic/sine_traffic.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include "eonsim/flows/traffic/wave_batch.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {

class SineTraffic::Recurrence final : public Traffic::Cursor {
 public:
  explicit Recurrence(const SineTraffic& traffic)
      : traffic_(traffic),
        size_(traffic.layout().size),
        steps_(size_ < 1 << 18 ? kMostSteps : 1),
        latest_(size_),
        earlier_(size_),
        margin_(size_),
        frames_(static_cast<std::size_t>(size_) * steps_) {}

  void read(int t, std::span<Mbps> frame) override {
    if (t < next_ - steps_ || t >= next_) generate(t);
    std::copy_n(&frames_[static_cast<std::size_t>(t - next_ + steps_) * size_], size_, frame.begin());
    const Mbps between_dcs = traffic_.between_dcs(t);
    for (const int pair : traffic_.model_.dc_pairs) frame[pair] += between_dcs;
  }

 private:
  // Making several frames at once keeps the waves in registers, and out of the allocator's cache.
  static constexpr int kMostSteps = 8;

  void generate(int t) {
    if (t != next_ || t >= next_anchor_) anchor(t);
    next_ = t + steps_;
    const WaveBatch batch = {
        traffic_.offset_.data(), traffic_.twice_cosine_.data(), latest_.data(), earlier_.data(), margin_.data(), size_};
    const double close = 2 * traffic_.error_bound_;
    if (traffic_.kernels_.advance_waves(batch, steps_, traffic_.resolution_, frames_.data()) > close) return;
    for (int k = 0; k < size_; ++k) {
      for (int step = 0; margin_[k] <= close && step < steps_; ++step) {
        frames_[static_cast<std::size_t>(step) * size_ + k] = traffic_.rate(traffic_.model_.waves[k], t + step);
      }
    }
  }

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

  const SineTraffic& traffic_;
  int size_;
  int steps_;
  Aligned<double> latest_;
  Aligned<double> earlier_;
  Aligned<double> margin_;
  Aligned<Mbps> frames_;  // of the iterations before next_
  int next_ = 0;
  int next_anchor_ = 0;
};

SineTraffic::SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution,
                         const Kernels& kernels)
    : Traffic(nodes, iterations), model_(std::move(model)), resolution_(resolution), kernels_(kernels) {
  const std::span<const Wave> waves = model_.waves;
  double volume = static_cast<double>(model_.dc_pairs.size()) * model_.between_dcs.sum(iterations);
  for (const Wave& wave : waves) volume += wave.amplitude > 0 ? wave.sum(iterations) : 0;
  scale_ = load_tbps * 1e6 * iterations / volume / resolution;

  const auto tallest = [](std::span<const Wave> some) {
    return std::ranges::max(some, {}, &Wave::amplitude).amplitude;
  };
  const double on_top =
      std::max(model_.dc_pairs.empty() ? 0 : model_.between_dcs.amplitude, tallest(waves.subspan(layout().pairs)));
  const double peak = (2 * scale_ * (tallest(waves.first(layout().pairs)) + on_top) + 2) * resolution;
  if (!(volume > 0 && peak <= kMaxPairMbps)) {
    refuse_flag("load", "one pair's flow could pass the limit of ", kMaxPairMbps / 1'000'000, " Tb/s; reduce the load");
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
  // The last term is for the kernel's fixed point. With the bound added, a close call shows as a small fraction.
  error_bound_ = drift * anchor_every_ * anchor_every_ + angle_error + 2.0 / (1 << WaveBatch::kFractionBits);
  for (const double height : height_) offset_.push_back(WaveBatch::kFixedPoint + (height + 0.5 + error_bound_));
}

Mbps SineTraffic::rate(const Wave& wave, int t) const {
  return static_cast<Mbps>(std::llround(scale_ * wave.at(t)) * resolution_);
}

std::unique_ptr<Traffic::Cursor> SineTraffic::cursor() const { return std::make_unique<Recurrence>(*this); }

}  // namespace eonsim
