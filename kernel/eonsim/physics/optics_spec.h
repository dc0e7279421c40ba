// The settings of the fibre, the amplifiers and the launch power, in the units of their flags
// (docs/reference/physics.md). They can be compared, so that they can be part of a key in a cache.
#pragma once

#include <optional>

#include "eonsim/scenario.h"

namespace eonsim {

struct OpticsSpec {
  friend auto operator<=>(const OpticsSpec&, const OpticsSpec&) = default;

  double loss;
  double extra_loss;
  double dispersion;
  std::optional<double> slope;
  double area;
  std::optional<double> gamma;  // in place of the area
  double reference_nm;
  double noise_figure;
  std::optional<double> raman;  // without it there is no Raman scattering
  std::optional<double> raman_centre;
  double span_km;
  std::optional<double> launch_power;  // without it, the best is found
  double margin;
};

// Two bands are too wide to leave Raman scattering out, and with that the dispersion's slope matters too. So this fills
// in the values of standard fibre for them.
inline OpticsSpec optics_of(const CommonSettings& settings, int bands = 1) {
  constexpr double kUsualRaman = 0.028;
  constexpr double kUsualSlope = 0.067;
  const std::optional<double> raman = bands > 1 ? settings.raman.value_or(kUsualRaman) : settings.raman;
  return {.loss = settings.loss,
          .extra_loss = settings.extra_loss,
          .dispersion = settings.dispersion,
          .slope = raman ? settings.slope.value_or(kUsualSlope) : settings.slope,
          .area = settings.area,
          .gamma = settings.gamma,
          .reference_nm = settings.reference_nm,
          .noise_figure = settings.noise_figure,
          .raman = raman,
          .raman_centre = settings.raman_centre,
          .span_km = settings.span_km,
          .launch_power = settings.launch_power,
          .margin = settings.margin};
}

}  // namespace eonsim
