// The light-paths of a run, and whether each can still bear its noise as others come and go.
//
// Most light-paths would bear even the worst that others could ever do to them: the densest packing of their core on
// every link, with all adjacent cores lit. They are called immune, and nobody looks at them again. Only the others, the
// frail ones, are charged for each arrival beside them and paid back at its departure.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/physics/interference.h"

namespace eonsim {

class Signals {
 public:
  // Slices first … first + width − 1 of the row are lit, on these links. The guard above them is not.
  struct LitChannel {
    std::span<const LinkId> links;
    int first;
    int width;
  };

  struct Measurement {
    friend bool operator==(const Measurement&, const Measurement&) = default;

    double noise = 0;              // as a share of the channel's power
    std::int64_t from_others = 0;  // the units of it that other light-paths cause
  };

  Signals(std::shared_ptr<const SignalTables> tables, int guard);

  const LineSystem& line_system() const { return *tables_->line_system; }
  // The noise that a new light-path would have on this channel.
  Measurement measure(const LitChannel& light);
  // Whether every light-path would still have no more noise than it can bear.
  bool is_harmless(const LitChannel& light);
  // The same, if both were lit. They share no link.
  bool are_harmless(const LitChannel& one, const LitChannel& other);
  // The measurement must be up to date, and the light must keep the guard from all others, as the bound assumes.
  void add(const LitChannel& light, const Measurement& measured, double bearable);
  void remove(const LitChannel& light);

  // These are for tests and audits. The first is for a light-path that is there. The second counts all noise anew.
  double noise_of(const LitChannel& light) const;
  bool all_meet_their_limits() const;
  int frail_lightpaths() const;

 private:
  using Source = Interference::Source;
  using Victim = Interference::Victim;

  struct Place {
    int core;
    LitSlices slices;
  };

  struct Lightpath {
    double bearable = 0;
    std::int64_t allowance = 0;  // the units that it can bear from others
    std::int64_t slack = 0;      // what is left of those, if it is frail
    bool is_frail = false;
  };

  // A frail light-path on one of its links.
  struct Frail {
    Victim victim;
    int owner;
  };

  // One core of one link. The first two lists run in parallel, in no order.
  struct Core {
    std::vector<Source> sources;
    std::vector<int> owners;
    std::vector<Frail> frail;
  };

  // What others cause in a light-path now, and the most that they could.
  struct Exposure {
    std::int64_t now = 0;
    double most = 0;
  };

  Place place_of(const LitChannel& light) const;
  std::size_t core_number(LinkId link, int core) const { return std::size_t{link} * cores_per_link_ + core; }
  std::size_t slice_number(LinkId link, int core, int slice) const { return core_number(link, core) * stride_ + slice; }
  int owner_of(LinkId link, const Place& place) const;
  int new_owner();
  bool keeps_guard(const Core& core, LitSlices slices) const;

  bool has_crosstalk() const { return !lit_cores_.empty(); }
  double crosstalk(LinkId link, const Place& place) const;
  void toggle_lit_cores(LinkId link, const Place& place);

  void learn_width(int width);
  double most_from_others(LinkId link, int core, Victim victim) const;
  std::vector<Exposure> exposures() const;
  bool has_frail_on(std::span<const LinkId> links) const;
  // Lights the place in `lit_cores_`, and charges the frail light-paths that it disturbs. A sign of −1 undoes both. The
  // light is not among those itself. Says whether all of them can bear the result.
  bool disturb(std::span<const LinkId> links, const Place& place, int sign);
  bool settle_crosstalk(LinkId link, const Place& place, int sign);

  std::shared_ptr<const SignalTables> tables_;
  mutable Interference interference_;  // it changes only by remembering
  int guard_;
  int cores_per_link_;
  int stride_;  // from one core to the next
  std::vector<Core> cores_;
  std::vector<std::uint16_t> position_of_slice_;  // in its core's lists, of the light-path that starts there
  std::vector<int> frail_of_link_;
  std::vector<Lightpath> lightpaths_;  // by owner
  std::vector<int> unused_owners_;

  // These are empty without crosstalk. Both hold a bit for each core.
  std::vector<std::uint32_t> lit_cores_;  // for each link and each slice of a core
  std::vector<std::uint32_t> adjacent_of_core_;
};

}  // namespace eonsim
