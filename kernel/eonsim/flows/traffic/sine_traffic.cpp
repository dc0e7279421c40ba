// A cursor advances all waves by a recurrence that needs no sine, and anchors it on true sines at intervals. The
// recurrence's error has a known bound. A value within that bound of a rounding border is worked out again from the
// model's formula.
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
namespace {

double highest_amplitude(std::span<const Wave> waves) {
  return std::ranges::max(waves, {}, &Wave::amplitude).amplitude;
}

}  // namespace

class SineTraffic::Recurrence final : public Traffic::Cursor {
 public:
  explicit Recurrence(const SineTraffic& traffic)
      : traffic_(traffic),
        size_(traffic.layout().size),
        steps_(size_ < kLargeFrame ? kMostSteps : 1),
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
  // Frames of this many rates or more are made one at a time.
  static constexpr int kLargeFrame = 1 << 18;

  // Makes the frames of the steps_ iterations from t on.
  void generate(int t) {
    if (t != next_ || t >= next_anchor_) anchor(t);
    next_ = t + steps_;
    const WaveBatch batch = {.offset = traffic_.offset_.data(),
                             .twice_cosine = traffic_.twice_cosine_.data(),
                             .latest = latest_.data(),
                             .earlier = earlier_.data(),
                             .margin = margin_.data(),
                             .count = size_};
    // The offset includes the error bound, so a value that may be rounded wrongly has a fraction of at most twice that.
    const double close = 2 * traffic_.error_bound_;
    const double least_margin = traffic_.kernels_.advance_waves(batch, steps_, traffic_.resolution_, frames_.data());
    if (least_margin > close) return;
    for (int k = 0; k < size_; ++k) {
      if (margin_[k] > close) continue;
      for (int step = 0; step < steps_; ++step) {
        frames_[static_cast<std::size_t>(step) * size_ + k] = traffic_.rate(traffic_.model_.waves[k], t + step);
      }
    }
  }

  // Sets each wave's values at t − 1 and t − 2. Both come from one angle, since two separately rounded angles would
  // give the wave a wrong slope.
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
  Aligned<Mbps> frames_;  // of the steps_ iterations before next_
  int next_ = 0;          // the first iteration that has not been generated
  int next_anchor_ = 0;
};

SineTraffic::SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution,
                         const Kernels& kernels)
    : Traffic(nodes, iterations), model_(std::move(model)), resolution_(resolution), kernels_(kernels) {
  scale_to_load(load_tbps);
  prepare_recurrence();
}

// Sets the scale at which the unrounded flows average the load, and the peak that follows from it.
void SineTraffic::scale_to_load(double load_tbps) {
  const std::span<const Wave> waves = model_.waves;
  double volume = static_cast<double>(model_.dc_pairs.size()) * model_.between_dcs.sum(iterations());
  for (const Wave& wave : waves) {
    if (wave.amplitude > 0) volume += wave.sum(iterations());
  }
  scale_ = load_tbps * 1e6 * iterations() / volume / resolution_;

  // A pair has its fixed flow, and on top either the flow between DCs or a service flow. Each reaches twice its
  // amplitude, and may be rounded up.
  const double on_top = std::max(model_.dc_pairs.empty() ? 0 : model_.between_dcs.amplitude,
                                 highest_amplitude(waves.subspan(layout().pairs)));
  const double peak = (2 * scale_ * (highest_amplitude(waves.first(layout().pairs)) + on_top) + 2) * resolution_;
  if (!(volume > 0 && peak <= kMaxPairMbps)) {
    refuse_flag("load", "one pair's flow could pass the limit of ", kMaxPairMbps / 1'000'000, " Tb/s; reduce the load");
  }
  peak_ = static_cast<Mbps>(peak);
}

// Chooses how often to anchor, bounds the error, and lays out each wave's constants.
void SineTraffic::prepare_recurrence() {
  const std::span<const Wave> waves = model_.waves;
  // Each step errs by at most 4 ulps of the height, and an error grows by at most one of itself per later step:
  // 2n² ulps after n steps, doubled for the anchor's own. The formula itself rounds its angle twice.
  constexpr double kUlp = std::numeric_limits<double>::epsilon();
  const double drift = 4 * kUlp * scale_ * highest_amplitude(waves);
  // With this much drift, summed over the waves, about one frame in fifty has a value that needs the formula.
  constexpr double kDriftOfFrame = 0.01;
  constexpr int kShortestAnchorInterval = 64;
  const double most_drift = kDriftOfFrame / static_cast<double>(waves.size());
  while (anchor_every_ > kShortestAnchorInterval && drift * anchor_every_ * anchor_every_ > most_drift)
    anchor_every_ /= 2;
  double angle_error = 0;
  for (const Wave& wave : waves) {
    height_.push_back(scale_ * wave.amplitude);
    twice_cosine_.push_back(2 * std::cos(wave.omega));
    sine_.push_back(std::sin(wave.omega));
    angle_error = std::max(angle_error, 4 * kUlp * height_.back() * (wave.omega * iterations() + std::abs(wave.phase)));
  }
  // The last term covers the rounding to the kernel's fixed point.
  error_bound_ = drift * anchor_every_ * anchor_every_ + angle_error + 2.0 / (1 << WaveBatch::kFractionBits);
  // The height lifts the wave above zero, and the half turns the kernel's floor into rounding. With the bound added
  // too, a value that is close to a border on either side shows as a small fraction.
  for (const double height : height_) offset_.push_back(WaveBatch::kFixedPoint + (height + 0.5 + error_bound_));
}

Mbps SineTraffic::rate(const Wave& wave, int t) const {
  return static_cast<Mbps>(std::llround(scale_ * wave.at(t)) * resolution_);
}

std::unique_ptr<Traffic::Cursor> SineTraffic::cursor() const { return std::make_unique<Recurrence>(*this); }

}  // namespace eonsim
