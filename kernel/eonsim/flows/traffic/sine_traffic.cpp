// Scales the waves to the load, and chooses their generator by the highest flow that can come up.
#include "eonsim/flows/traffic/sine_traffic.h"

#include <algorithm>
#include <span>
#include <utility>

#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

double highest_amplitude(std::span<const Wave> waves) {
  return std::ranges::max(waves, {}, &Wave::amplitude).amplitude;
}

}  // namespace

SineTraffic::SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution,
                         const Kernels& kernels)
    : Traffic(nodes, iterations),
      waves_{.model = std::move(model), .iterations = iterations, .resolution = resolution} {
  scale_to_load(load_tbps);
  if (peak_ / resolution <= kMostUnits) {
    single_.emplace(waves_, layout(), kernels);
  } else {
    double_.emplace(waves_, layout(), kernels);
  }
}

// Sets the scale at which the unrounded flows average the load, and the peak that follows from it.
void SineTraffic::scale_to_load(double load_tbps) {
  const std::span<const Wave> waves = model().waves;
  const FrameLayout& frame = layout();
  double volume = static_cast<double>(model().dc_pairs.size()) * waves[frame.between_dcs()].sum(iterations());
  for (const Wave& wave : waves.first(frame.between_dcs())) {
    if (wave.amplitude > 0) volume += wave.sum(iterations());
  }
  waves_.scale = load_tbps * 1e6 * iterations() / volume / waves_.resolution;

  // Each of two waves reaches twice its amplitude, and may be rounded up.
  const auto peak_of = [&](double amplitudes) { return (2 * waves_.scale * amplitudes + 2) * waves_.resolution; };
  // A pair has its fixed flow, and on top either the flow between DCs or a service flow.
  const double peak =
      peak_of(highest_amplitude(waves.first(frame.pairs)) + highest_amplitude(waves.subspan(frame.pairs)));
  if (!(volume > 0 && peak <= kMaxPairMbps)) {
    refuse_flag("load", "one pair's flow could pass the limit of ", kMaxPairMbps / 1'000'000, " Tb/s; reduce the load");
  }
  // Both service flows of a client that reaches no DC land on one pair.
  const double peak_without_dc = peak_of(highest_amplitude(waves.subspan(frame.up(0), frame.nodes)) +
                                         highest_amplitude(waves.subspan(frame.down(0), frame.nodes)));
  peak_ = static_cast<Mbps>(std::min<double>(std::max(peak, peak_without_dc), INT32_MAX));
}

std::unique_ptr<Traffic::Cursor> SineTraffic::cursor() const {
  if (single_) return single_->cursor();
  return double_->cursor();
}

}  // namespace eonsim
