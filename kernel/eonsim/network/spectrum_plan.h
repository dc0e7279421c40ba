#pragma once

#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Slices of a directed link that no run may use.
struct ClosedSlices {
  LinkId link;
  int first;
  int count;
  bool reserved;  // else they lie past the link's own number
};

// A link's row has a lane for each band of each core, numbered as SlicePlace says.
struct BandLayout {
  int count() const { return bands * cores; }
  int start(int lane) const { return lane * (slices + 1); }
  int core_stride() const { return start(bands); }
  int row() const { return start(count()) - 1; }
  SlicePlace locate(int slice) const {
    return {slice / core_stride(), slice / (slices + 1) % bands, slice % (slices + 1)};
  }

  int slices = 0;  // of each
  int bands = 1;
  int cores = 1;
};

// Whether the span's length, losses and frequencies are all in range. A NaN is not.
inline bool is_sound(const Span& span) {
  const auto is_fibre_loss = [](double db_km) { return db_km >= 0.01 && db_km <= 10; };
  const auto is_point_loss = [](double db) { return db >= 0 && db <= 100; };
  for (const LumpedLoss& lumped : span.lumped_losses) {
    if (!(lumped.km >= 0 && lumped.km <= span.km && is_point_loss(lumped.db))) return false;
  }
  double previous_thz = 1;
  for (const LossAtFrequency& point : span.loss_by_frequency) {
    if (!(point.thz > previous_thz && point.thz <= 1000 && is_fibre_loss(point.db_km))) return false;
    previous_thz = point.thz;
  }
  return span.km >= 0 && span.km <= 100'000 && is_fibre_loss(span.loss_db_km.value_or(1)) &&
         is_point_loss(span.extra_loss_db) && is_point_loss(span.input_loss_db);
}

// What the spectrum is before a run takes any of it.
struct SpectrumPlan {
  int slices;  // of the whole row
  int guard;
  std::vector<ClosedSlices> closed = {};
  BandLayout lanes = {slices};
};

}  // namespace eonsim
