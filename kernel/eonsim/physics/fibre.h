// The formulas of docs/reference/physics.md, in SI units. Each noise is given as a share of its channel's power.
#pragma once

#include <cmath>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/scenario.h"

namespace eonsim {

inline double from_db(double db) { return std::pow(10, db / 10); }
inline double to_db(double ratio) { return 10 * std::log10(ratio); }

// A channel as the fibre sees it: a rectangle of power.
struct Tone {
  double hz;
  double baud;
  double watts;
};

struct Noise {
  double total() const { return amplifiers + interference; }

  double amplifiers = 0;
  double interference = 0;
};

// What Raman scattering depends on.
struct Tilt {
  double watts = 0;
  double centre_hz = 0;
};

// The fibre and the amplifiers. With Raman scattering it follows Semrau et al., and otherwise the Gaussian-noise model.
class Fibre {
 public:
  explicit Fibre(const CommonSettings& settings);

  bool scatters() const { return raman_.has_value(); }
  // Whether interference() is the same everywhere in the band, but for nonlinearity() squared.
  bool is_flat() const { return !scatters() && !slope_; }
  // Refuses what lies outside the formulas' range, and returns notices of what lies at its edge.
  std::vector<std::string> check(std::span<const Tone> lit, std::span<const Span> spans) const;

  // Of power, per metre.
  double loss(const Span& span) const;
  Tilt tilt(std::span<const Tone> lit) const;
  double nonlinearity(double hz) const;
  // A span adds its weight times the sum of interference() over all channels, the victim included.
  double weight(const Span& span) const;
  double interference(const Tone& victim, const Tone& other, double loss, const Tilt& tilt) const;
  // In a flat fibre, the part of that which a unit of power density between two offsets from the victim's centre
  // causes is strength() times the difference of spread(), and half of it for the victim itself.
  double strength(double hz, double loss) const;
  double spread(double baud, double offset_hz, double loss) const;
  // Adds each victim's noise from the amplifier after a span.
  void add_amplifier(const Span& span, std::span<const Tone> lit, std::span<const Tone> victims,
                     std::span<Noise> noise) const;

 private:
  double dispersion(double hz) const;  // β₂
  double effective_metres(const Span& span) const;
  double scattered_interference(const Tone& victim, const Tone& other, double loss, const Tilt& tilt) const;

  double loss_db_km_;
  double extra_loss_db_;
  double noise_figure_;
  double wavelength_;
  double reference_hz_;
  double dispersion_;
  std::optional<double> raman_;
  std::optional<double> raman_centre_;
  std::optional<double> slope_;
  double area_;
};

// The noise of some channels among others, over any spans.
class Comb {
 public:
  Comb(const Fibre& fibre, std::vector<Tone> lit, std::vector<Tone> victims)
      : fibre_(&fibre), lit_(std::move(lit)), victims_(std::move(victims)) {}

  std::vector<Noise> noise(std::span<const Span> spans);

 private:
  const Fibre* fibre_;
  std::vector<Tone> lit_;
  std::vector<Tone> victims_;
  std::map<double, std::vector<double>> interference_of_loss_;
};

}  // namespace eonsim
