// A cursor advances all waves by a recurrence that needs no sine, and anchors it on true sines at intervals. The
// recurrence's error has a known bound. A value within that bound of a rounding border is worked out again from the
// model's formula.
#include "eonsim/flows/traffic/double_waves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "eonsim/flows/traffic/wave_batch.h"

namespace eonsim {

class DoubleWaves::Recurrence final : public Traffic::Cursor {
 public:
  explicit Recurrence(const DoubleWaves& generator)
      : generator_(generator),
        size_(generator.layout_.size),
        steps_(size_ < kLargeFrame ? kMostSteps : 1),
        latest_(size_),
        earlier_(size_),
        margin_(size_),
        frames_(static_cast<std::size_t>(size_) * steps_) {}

  void read(int t, std::span<Mbps> frame) override {
    if (t < next_ - steps_ || t >= next_) generate(t);
    std::copy_n(&frames_[static_cast<std::size_t>(t - next_ + steps_) * size_], size_, frame.begin());
    const Mbps between_dcs = frame[generator_.layout_.between_dcs()];
    for (const int pair : generator_.waves_.model.dc_pairs) frame[pair] += between_dcs;
  }

 private:
  // Making several frames at once keeps the waves in registers, and out of the allocator's cache.
  static constexpr int kMostSteps = 8;
  // Frames of this many rates or more are made one at a time.
  static constexpr int kLargeFrame = 1 << 18;

  // Makes the frames of the steps_ iterations from t on.
  void generate(int t) {
    if (t != next_ || t >= next_anchor_) anchor(t);
    next_ = t + steps_;
    const WaveBatch batch = {.offset = generator_.offset_.data(),
                             .twice_cosine = generator_.twice_cosine_.data(),
                             .latest = latest_.data(),
                             .earlier = earlier_.data(),
                             .margin = margin_.data(),
                             .count = size_};
    // The offset includes the error bound, so a value that may be rounded wrongly has a fraction of at most twice that.
    const double close = 2 * generator_.error_bound_;
    const Mbps resolution = generator_.waves_.resolution;
    const double least_margin = generator_.kernels_.advance_waves(batch, steps_, resolution, frames_.data());
    if (least_margin > close) return;
    for (int k = 0; k < size_; ++k) {
      if (margin_[k] > close) continue;
      for (int step = 0; step < steps_; ++step) {
        frames_[static_cast<std::size_t>(step) * size_ + k] =
            static_cast<Mbps>(generator_.waves_.units(k, t + step) * resolution);
      }
    }
  }

  // Sets each wave's values at t − 1 and t − 2. Both come from one angle, since two separately rounded angles would
  // give the wave a wrong slope.
  void anchor(int t) {
    for (std::size_t k = 0; k < latest_.size(); ++k) {
      const Wave& wave = generator_.waves_.model.waves[k];
      if (wave.amplitude == 0) continue;
      const double angle = wave.omega * (t - 1) + wave.phase;
      const double sine = std::sin(angle);
      latest_[k] = generator_.waves_.height(k) * sine;
      earlier_[k] = generator_.waves_.height(k) *
                    (sine * generator_.twice_cosine_[k] / 2 - std::cos(angle) * generator_.sine_[k]);
    }
    next_anchor_ = t + generator_.anchor_every_;
  }

  const DoubleWaves& generator_;
  int size_;
  int steps_;
  Aligned<double> latest_;
  Aligned<double> earlier_;
  Aligned<double> margin_;
  Aligned<Mbps> frames_;  // of the steps_ iterations before next_
  int next_ = 0;          // the first iteration that has not been generated
  int next_anchor_ = 0;
};

// Chooses how often to anchor, bounds the error, and lays out each wave's constants.
DoubleWaves::DoubleWaves(const ScaledWaves& waves, const FrameLayout& layout, const Kernels& kernels)
    : waves_(waves), layout_(layout), kernels_(kernels) {
  const std::size_t count = waves.model.waves.size();
  // Each step errs by at most 4 ulps of the height, and an error grows by at most one of itself per later step:
  // 2n² ulps after n steps, doubled for the anchor's own.
  constexpr double kUlp = std::numeric_limits<double>::epsilon();
  const double drift = 4 * kUlp * waves.scale * std::ranges::max(waves.model.waves, {}, &Wave::amplitude).amplitude;
  // With this much drift, summed over the waves, about one frame in fifty has a value that needs the formula.
  constexpr double kDriftOfFrame = 0.01;
  constexpr int kShortestAnchorInterval = 64;
  const double most_drift = kDriftOfFrame / static_cast<double>(count);
  while (anchor_every_ > kShortestAnchorInterval && drift * anchor_every_ * anchor_every_ > most_drift)
    anchor_every_ /= 2;
  double angle_error = 0;
  for (std::size_t k = 0; k < count; ++k) {
    twice_cosine_.push_back(2 * std::cos(waves.model.waves[k].omega));
    sine_.push_back(std::sin(waves.model.waves[k].omega));
    angle_error = std::max(angle_error, waves.height(k) * waves.angle_error(k));
  }
  // The last term covers the rounding to the kernel's fixed point.
  error_bound_ = drift * anchor_every_ * anchor_every_ + angle_error + 2.0 / (1 << WaveBatch::kFractionBits);
  // The height lifts the wave above zero, and the half turns the kernel's floor into rounding. With the bound added
  // too, a value that is close to a border on either side shows as a small fraction.
  for (std::size_t k = 0; k < count; ++k)
    offset_.push_back(WaveBatch::kFixedPoint + (waves.height(k) + 0.5 + error_bound_));
}

std::unique_ptr<Traffic::Cursor> DoubleWaves::cursor() const { return std::make_unique<Recurrence>(*this); }

}  // namespace eonsim
