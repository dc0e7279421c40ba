// The spectrum that a network's links offer before a run: how bands and cores lie in a link's row of slices, and which
// slices are closed. The check of a span's values is here too.
#pragma once

#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Slices of a directed link that no run may use.
struct ClosedSlices {
  LinkId link;
  int first;
  int count;
  bool reserved;  // if not, the link has too few slices to have these
};

// A link's row has a lane for each band of each core, numbered as SlicePlace says. One slice that is never free lies
// between each two lanes. With two bands of three slices in two cores, the lanes start at 0, 4, 8 and 12.
struct BandLayout {
  int count() const { return bands * cores; }
  int start(int lane) const { return lane * (slices + 1); }
  int core_stride() const { return start(bands); }
  int row() const { return start(count()) - 1; }
  SlicePlace locate(int slice) const {
    return {.core = slice / core_stride(), .band = slice / (slices + 1) % bands, .slice = slice % (slices + 1)};
  }

  int slices = 0;  // of each lane
  int bands = 1;
  int cores = 1;
};

// Whether the span's length, losses and frequencies are all in range. A NaN is not.
inline bool is_sound(const Span& span) {
  constexpr double kLeastDbKm = 0.01;
  constexpr double kMostDbKm = 10;
  constexpr double kMostPointDb = 100;
  constexpr double kLowestThz = 1;
  constexpr double kHighestThz = 1000;
  constexpr double kLongestKm = 100'000;
  const auto is_fibre_loss = [](double db_km) { return db_km >= kLeastDbKm && db_km <= kMostDbKm; };
  const auto is_point_loss = [](double db) { return db >= 0 && db <= kMostPointDb; };
  for (const LumpedLoss& lumped : span.lumped_losses) {
    if (!(lumped.km >= 0 && lumped.km <= span.km && is_point_loss(lumped.db))) return false;
  }
  double previous_thz = kLowestThz;
  for (const LossAtFrequency& point : span.loss_by_frequency) {
    if (!(point.thz > previous_thz && point.thz <= kHighestThz && is_fibre_loss(point.db_km))) return false;
    previous_thz = point.thz;
  }
  return span.km >= 0 && span.km <= kLongestKm && is_fibre_loss(span.loss_db_km.value_or(1)) &&
         is_point_loss(span.extra_loss_db) && is_point_loss(span.input_loss_db);
}

// What the spectrum is before a run takes any of it.
struct SpectrumPlan {
  int slices;  // of the whole row
  int guard;
  std::vector<ClosedSlices> closed = {};
  BandLayout layout = {slices};
};

}  // namespace eonsim
