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

// The cores that lie beside each. There are none in a bundle of fibres.
std::vector<std::vector<int>> adjacent_cores(int cores);

// A network's fibres, with the band's frequencies and the launch power. It never changes in a run.
class LineSystem {
 public:
  // At full load, channels of `comb_width` slices fill every band. `coupling` is per metre.
  LineSystem(const Network& network, const OpticsSpec& optics, const BandLayout& lanes, int comb_width,
             double coupling);

  // Of a channel without its guard. `first` counts within its core.
  SiCarrier carrier(int first, int width) const;
  std::vector<SiCarrier> full_load() const;
  // From so many lit neighbours.
  double crosstalk(int link, int neighbours) const;
  double launch_dbm() const { return to_db(slice_watts * 1000); }

  Fibre fibre;
  BandLayout lanes;
  std::vector<std::vector<Span>> spans;
  std::vector<std::vector<int>> neighbours;
  double margin;  // as a ratio
  double slice_watts = 0;
  std::vector<double> worst_noise;  // of each link: at full load, in the worst place,
  std::vector<double> least_noise;  // and from its amplifiers alone, in the best
  std::vector<std::string> notices;

 private:
  Comb sampled_load() const;
  void choose_power();

  int comb_width_;
  double coupling_;
};

}  // namespace eonsim
