// The paper's traffic: the sine model, scaled to a load and rounded to the resolution. It is generated as it is read,
// so its memory does not grow with the length of a run.
#pragma once

#include <memory>
#include <vector>

#include "eonsim/flows/traffic/sine_model.h"
#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/simd/kernels.h"

namespace eonsim {

class SineTraffic final : public Traffic {
 public:
  SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution, const Kernels& kernels);

  std::unique_ptr<Cursor> cursor() const override;
  Mbps peak() const override { return peak_; }
  Mbps between_dcs(int t) const override { return rate(model_.between_dcs, t); }

  const SineModel& model() const { return model_; }
  // A wave's rate by the model's own formula. A cursor gives exactly the same, but faster.
  Mbps rate(const Wave& wave, int t) const;

 private:
  class Recurrence;

  void scale_to_load(double load_tbps);
  void prepare_recurrence();

  SineModel model_;
  Mbps resolution_;
  const Kernels& kernels_;
  double scale_ = 0;  // the model's factor A, in units of the resolution
  Mbps peak_ = 0;
  int anchor_every_ = 1024;       // iterations; fewer where the recurrence would drift too far
  double error_bound_ = 0;        // of the recurrence, in units of the resolution
  std::vector<double> height_;    // by wave: its amplitude times scale_
  Aligned<double> offset_;        // by wave: see WaveBatch
  Aligned<double> twice_cosine_;  // by wave: 2·cos ω
  std::vector<double> sine_;      // by wave: sin ω
};

}  // namespace eonsim
