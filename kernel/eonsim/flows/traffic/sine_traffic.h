#pragma once

#include <memory>
#include <vector>

#include "eonsim/flows/traffic/sine_model.h"
#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

// The sine model, scaled to a load and rounded, generated one iteration at a time.
//
// A cursor advances all waves by a recurrence, and anchors it on true sines at intervals. The recurrence's error
// has a known bound. A value within that bound of a rounding border is worked out again from the model's formula.
class SineTraffic final : public Traffic {
 public:
  SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution, const Kernels& kernels);

  std::unique_ptr<Cursor> cursor() const override;
  Mbps peak() const override { return peak_; }
  Mbps between_dcs(int t) const override { return rate(model_.between_dcs, t); }

  const SineModel& model() const { return model_; }
  // The model's own formula.
  Mbps rate(const Wave& wave, int t) const;

 private:
  class Recurrence;

  SineModel model_;
  Mbps resolution_;
  const Kernels& kernels_;
  double scale_;  // A, in quanta
  Mbps peak_;
  int anchor_every_ = 1024;
  double error_bound_;  // in quanta
  std::vector<double> height_;
  Aligned<double> offset_;
  Aligned<double> twice_cosine_;
  std::vector<double> sine_;  // of ω
};

}  // namespace eonsim
