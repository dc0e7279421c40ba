// The paper's traffic: the sine model, scaled to a load and rounded to the resolution. It is generated as it is read,
// so its memory does not grow with the length of a run. Waves that are low enough are made in single precision and as
// 16-bit units, and others in double precision.
#pragma once

#include <memory>
#include <optional>

#include "eonsim/flows/traffic/double_waves.h"
#include "eonsim/flows/traffic/single_waves.h"

namespace eonsim {

class SineTraffic final : public Traffic {
 public:
  SineTraffic(SineModel model, int nodes, int iterations, double load_tbps, Mbps resolution, const Kernels& kernels);
  SineTraffic(const SineTraffic&) = delete;
  SineTraffic& operator=(const SineTraffic&) = delete;

  std::unique_ptr<Cursor> cursor() const override;
  std::optional<Mbps> unit() const override { return single_ ? std::optional(waves_.resolution) : std::nullopt; }
  std::unique_ptr<UnitCursor> unit_cursor() const override { return single_ ? single_->cursor() : nullptr; }
  Mbps peak() const override { return peak_; }

  const SineModel& model() const { return waves_.model; }

 private:
  void scale_to_load(double load_tbps);

  ScaledWaves waves_;
  Mbps peak_ = 0;
  // Exactly one of the two is there.
  std::optional<SingleWaves> single_;
  std::optional<DoubleWaves> double_;
};

}  // namespace eonsim
