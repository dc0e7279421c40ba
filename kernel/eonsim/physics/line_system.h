// The optical line system of a network: its spans, its cores, the frequency of each slice and the launch power. It also
// holds the bounds on each link's noise, which are worked out once and shared by all runs.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "eonsim/network/spectrum_plan.h"
#include "eonsim/physics/fibre.h"
#include "eonsim/physics/spans.h"

namespace eonsim {

inline constexpr double kSliceHz = 12.5e9;

constexpr bool has_known_core_layout(int cores) { return cores == 7 || cores == 12 || cores == 19; }

// For each core, those that lie beside it. There are none in a bundle of fibres.
std::vector<std::vector<int>> adjacent_cores(int cores);

// A network's fibres, with the band's frequencies and the launch power. It never changes in a run.
class LineSystem {
 public:
  // At full load, channels of `comb_width` slices fill every band. `coupling` is per metre.
  LineSystem(const Network& network, const OpticsSpec& optics, const BandLayout& layout, int comb_width,
             double coupling);

  // The carrier of a channel without its guard. `first` counts within its core.
  SiCarrier carrier(int first, int width) const;
  std::vector<SiCarrier> full_load() const;
  // The crosstalk on a link when this many adjacent cores are lit.
  double crosstalk(int link, int neighbours) const;
  double launch_dbm() const { return to_db(slice_watts * 1000); }

  Fibre fibre;
  BandLayout layout;
  std::vector<std::vector<Span>> spans;      // of each directed link
  std::vector<std::vector<int>> neighbours;  // of each core
  double margin;                             // as a ratio
  double slice_watts = 0;
  std::vector<double> worst_noise;  // each link's noise at full load, in the worst place of the band
  std::vector<double> least_noise;  // each link's noise from its amplifiers alone, in the best place of the band
  std::vector<std::string> notices;

 private:
  Comb sampled_load() const;
  void choose_power();
  void bound_noise_of_links();

  int comb_width_;
  double coupling_;
};

}  // namespace eonsim
