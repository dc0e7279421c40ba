// The noise that a fibre and its amplifiers add to a channel, by the formulas of docs/reference/physics.md. All values
// are in SI units, and each noise is given as a share of its channel's power, so that the noises of spans add up.
#pragma once

#include <cmath>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/physics/optics_spec.h"

namespace eonsim {

inline double from_db(double db) { return std::pow(10, db / 10); }
inline double to_db(double ratio) { return 10 * std::log10(ratio); }

// A channel as the fibre sees it: a rectangle of power.
struct SiCarrier {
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

// What decides the interference that a channel causes in one span, or in several that differ only in weight.
struct Stretch {
  friend auto operator<=>(const Stretch&, const Stretch&) = default;

  double loss;  // of power, per metre
  // The share of the launch power that drives Raman scattering here. It is 1 in a fibre without scattering.
  double raman_share;
  double weight;
};

// Joins the stretches that differ only in weight.
std::vector<Stretch> merged(std::span<const Stretch> stretches);

// The fibre and the amplifiers. With Raman scattering it follows Semrau et al., and otherwise the Gaussian-noise model.
class Fibre {
 public:
  explicit Fibre(const OpticsSpec& optics);

  bool has_raman() const { return raman_.has_value(); }
  // Whether interference() is the same everywhere in the band, but for nonlinearity() squared.
  bool is_flat() const { return !has_raman() && !slope_; }
  // Refuses what lies outside the formulas' range, and returns notices of what lies at its edge.
  std::vector<std::string> check(std::span<const SiCarrier> lit, std::span<const Span> spans) const;

  // The loss of power per metre. A span with a loss by frequency must first pass through at_frequency().
  double loss(const Span& span) const;
  Tilt tilt(std::span<const SiCarrier> lit) const;
  // The nonlinear coefficient γ.
  double nonlinearity(double hz) const;
  // A span that is entered at the launch power adds its weight times the sum of interference() over all channels, the
  // victim included.
  double weight(const Span& span) const;
  double interference(const SiCarrier& victim, const SiCarrier& other, double loss, const Tilt& tilt) const;
  // A stretch for each span that holds fibre, for an interfering channel at `hz`. Their weights allow for all that the
  // channel has lost since the last amplifier.
  std::vector<Stretch> stretches(std::span<const Span> spans, double hz) const;
  // The noise that `other` causes in the victim over these stretches, which must be those of its frequency.
  double interference(const SiCarrier& victim, const SiCarrier& other, std::span<const Stretch> stretches,
                      const Tilt& tilt) const;
  // In a flat fibre, the part of interference() that a unit of power density between two offsets from the victim's
  // centre causes is strength() times the difference of spread(), and half of it for the victim itself.
  double strength(double hz, double loss) const;
  double spread(double baud, double offset_hz, double loss) const;
  // Adds each victim's noise from the amplifier after a span. It also makes up for the unamplified spans before it.
  void add_amplifier(const Span& span, std::span<const SiCarrier> lit, std::span<const SiCarrier> victims,
                     std::span<Noise> noise, std::span<const Span> unamplified = {}) const;
  void add_amplifiers(std::span<const Span> spans, std::span<const SiCarrier> lit, std::span<const SiCarrier> victims,
                      std::span<Noise> noise) const;

 private:
  double dispersion(double hz) const;  // β₂
  double effective_metres(const Span& span) const;
  // The span's input power over its output power at `hz`, with a further loss after it.
  double attenuation(const Span& span, double hz, double further_db = 0) const;
  // The effective lengths between two amplifiers, each times the share of the launch power that enters its fibre.
  double scattering_metres(std::span<const Span> unamplified, const Span& last, double hz) const;
  void check_range(std::span<const Span> spans, double lowest_hz, double highest_hz) const;
  std::vector<std::string> raman_notices(std::span<const Span> spans, double lowest_hz, double highest_hz) const;
  void check_attenuation(std::span<const Span> spans, double hz) const;
  double scattered_interference(const SiCarrier& victim, const SiCarrier& other, double loss, const Tilt& tilt) const;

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

// Finds the noise of some channels, the victims, among all that are lit. It can be asked for many lists of spans, and
// keeps the sums that they have in common.
class Comb {
 public:
  Comb(const Fibre& fibre, std::vector<SiCarrier> lit, std::vector<SiCarrier> victims)
      : fibre_(&fibre), lit_(std::move(lit)), victims_(std::move(victims)) {}

  std::vector<Noise> noise(std::span<const Span> spans);

 private:
  // For each victim, the interference from all channels in a stretch of weight 1.
  const std::vector<double>& unit_interference(const Stretch& stretch, const Tilt& tilt);

  const Fibre* fibre_;
  std::vector<SiCarrier> lit_;
  std::vector<SiCarrier> victims_;
  std::map<std::pair<double, double>, std::vector<double>> unit_interference_;  // by loss and Raman share
};

}  // namespace eonsim
