// What all runs on a line system share under live physics. Raman scattering is taken as at full load, as on a line that
// is padded with noise, so the interference between two channels depends on nothing but their places and the link.
//
// Noise is counted in whole units, and a departure takes off exactly what its arrival added. So nothing drifts, and no
// sum depends on its order.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <vector>

#include "eonsim/physics/interference_store.h"
#include "eonsim/physics/line_system.h"

namespace eonsim {

inline constexpr double kSpreadUnits = 0x1p20;
inline constexpr double kWeightUnits = 0x1p28;
inline constexpr double kNoiseUnits = kSpreadUnits * kWeightUnits;
// No signal bears this much noise, and sums of such stay far from overflow.
inline constexpr double kMostNoise = 16;

inline std::int64_t in_units(double noise, double units) { return std::llround(std::min(noise, kMostNoise) * units); }

// The lit slices first … past − 1 of a channel, counted within its core.
struct LitSlices {
  int width() const { return past - first; }

  std::uint16_t first;
  std::uint16_t past;
};

inline LitSlices slices_at(int first, int width) {
  return {.first = static_cast<std::uint16_t>(first), .past = static_cast<std::uint16_t>(first + width)};
}

struct SignalTables {
  static constexpr int kMostNeighbours = 6;

  // Links of one kind differ in their interference by no more than a factor, their weight. So they share its tables.
  struct Link {
    int kind;
    double weight;
  };

  explicit SignalTables(std::shared_ptr<const LineSystem> shared,
                        std::size_t most_stored_bytes = InterferenceStore::kMostBytes);

  // The formula, for a link of weight 1.
  double interference(int kind, LitSlices victim, LitSlices other) const;
  // The units of noise that make up the power of a channel.
  double units_of(LitSlices slices) const { return units_of_centre[slices.first + slices.past]; }

  std::shared_ptr<const LineSystem> line_system;
  Tilt tilt;
  std::vector<Link> links;
  // A kind has one list of stretches, or one for each half slice of a core if its loss depends on the frequency.
  std::vector<std::vector<std::vector<Stretch>>> stretches_of_kind;
  std::vector<double> amplifiers;  // noise, for each link and each slice of a core
  std::vector<double> crosstalk;   // for each link and 0 to kMostNeighbours
  std::shared_ptr<InterferenceStore> store;

  // In a flat fibre of one loss, interference is a link's whole weight times a difference of two spreads. A channel's
  // units are then scaled by its place's nonlinearity, so that the same spreads serve the whole band.
  bool is_flat = false;
  double flat_loss = 0;
  std::vector<std::int64_t> flat_weights;
  std::vector<double> units_of_centre;  // for each half slice of a core

 private:
  void sort_links_into_kinds();
  void tabulate_amplifiers_and_crosstalk();
  void scale_flat_fibre();
};

}  // namespace eonsim
