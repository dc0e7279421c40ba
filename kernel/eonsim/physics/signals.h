// The noise of every light-path, kept up to date as others come and go.
//
// Noise is counted in whole units, and a departure takes off exactly what its arrival added. So nothing drifts, and no
// sum depends on its order.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/physics/line_system.h"

namespace eonsim {

// What all runs on a plant share. Raman scattering is taken as at full load, as on a line that is padded with noise.
struct SignalTables {
  explicit SignalTables(std::shared_ptr<const LineSystem> shared);

  // For an interfering channel whose centre lies so many half slices from the start of its core.
  const std::vector<Stretch>& stretches_at(LinkId link, int half_slices) const {
    return stretches[link][stretches[link].size() == 1 ? 0 : half_slices];
  }

  std::shared_ptr<const LineSystem> line_system;
  Tilt tilt;
  // A link has one list of stretches, or one for each half slice of a core if its loss depends on the frequency.
  std::vector<std::vector<std::vector<Stretch>>> stretches;
  std::vector<double> amplifiers;  // noise, for each link and each slice of a core
  std::vector<double> crosstalk;   // for each link and 0 to 6 neighbours
  // In a flat fibre of one loss, interference is a link's weight times a difference of two table entries. A
  // light-path's units are then scaled by its place's nonlinearity, so that the same table serves the whole band.
  bool tabled;
  double loss = 0;
  std::vector<std::int64_t> weights;
  std::vector<double> scale;  // for each half slice of a core
};

class Signals {
 public:
  // Slices first … first + width − 1 of the row are lit, on these links. The guard is not.
  struct LitChannel {
    std::span<const LinkId> links;
    int first;
    int width;
  };

  explicit Signals(std::shared_ptr<const SignalTables> tables);

  const LineSystem& line_system() const { return *tables_->line_system; }
  // The noise that a new light-path would have on this channel.
  double noise(const LitChannel& light);
  // Whether every light-path would still have no more noise than it can bear.
  bool is_harmless(const LitChannel& light);
  // The same, if both were lit. They share no link.
  bool are_harmless(const LitChannel& one, const LitChannel& other);
  bool all_meet_their_limits() const;
  void add(const LitChannel& light, double noise, double bearable);
  void remove(const LitChannel& light);
  // Of a light-path that is there.
  double noise_of(const LitChannel& light) const;

 private:
  struct Lit {
    std::int32_t owner;
    std::int32_t origin;  // in spreads_, of slice 0 of the core as this one sees it
    std::int32_t first;   // within the core
    std::int32_t past;
  };

  Lit lit_of(const LitChannel& light);
  int owner_of(const LitChannel& light) const;
  int core_of(const LitChannel& light) const { return light.first / stride_; }
  std::size_t fibre_of(LinkId link, int core) const { return std::size_t{link} * cores_ + core; }
  double units_of(const Lit& lit) const;
  std::int64_t interference(LinkId link, const Lit& victim, const Lit& other) const;
  int lit_neighbours(LinkId link, int core, const Lit& lit) const;
  // Charges the light-paths that the light disturbs, or for a sign of −1 pays them back. It is not among them itself.
  // Returns a negative number if any is left in debt.
  std::int64_t disturb(const LitChannel& light, const Lit& own, int sign);
  std::int64_t disturb_neighbours(LinkId link, int core, const Lit& own, int sign);

  std::shared_ptr<const SignalTables> tables_;
  int cores_;
  int stride_;                         // from one core to the next
  std::vector<std::vector<Lit>> lit_;  // in each core of each link
  std::vector<std::uint8_t> beside_;   // for each slice of those, the adjacent cores in which it is lit
  std::vector<std::int64_t> slack_;    // of each owner: the noise that it can still bear
  std::vector<double> bearable_;
  std::vector<int> unused_;            // owners
  std::vector<std::int32_t> spreads_;  // a row for each width that has come up, by offset in half slices
  std::vector<int> row_of_width_;
};

}  // namespace eonsim
