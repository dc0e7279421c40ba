// Sets connections up and tears them down. It owns all that a connection touches: the spectrum, the table of
// connections, the paths with their detours, the heuristic and admission control. It knows nothing of time or results.
// The request loop and recovery act through its steps. Repacking and the vector loop rewrite the spectrum and the
// table.
#pragma once

#include <cstdint>
#include <optional>

#include "eonsim/network/detours.h"
#include "eonsim/requests/admission/admission_control.h"
#include "eonsim/requests/connection_table.h"
#include "eonsim/requests/world.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

// A channel of a pair as the table holds it. `transponders` are those that the request needs in each format.
inline Placement placement_of(const PathSet& paths, int pair, const Channel& channel, const int* transponders) {
  const std::uint32_t path = paths.candidates(pair).first + channel.path;
  return {.regenerators = std::int64_t{paths.regenerators_of_path[path]} * transponders[paths.format_of_path[path]],
          .path = path,
          .first = static_cast<std::uint16_t>(channel.first),
          .width = static_cast<std::uint16_t>(channel.width)};
}

class ControlPlane {
 public:
  // The world must outlive it.
  ControlPlane(const RequestWorld& world, std::uint64_t seed);

  const RequestWorld& world() const { return *world_; }
  const PathSet& paths() const { return *detours_.paths(); }
  const Spectrum& spectrum() const { return spectrum_; }
  Spectrum& spectrum() { return spectrum_; }
  const ConnectionTable& connections() const { return connections_; }
  ConnectionTable& connections() { return connections_; }
  std::int64_t regenerators() const { return regenerators_; }
  // Null if every free channel is admitted.
  AdmissionControl* admission() const { return admission_.get(); }
  // Whether admission control or the heuristic must hear of departures, in order of time.
  bool has_listeners() const { return admission_ || world_->heuristic_hears_departures(); }

  // Deciding a request. Admission control must first be told of it, by open(). `widths` has one for each format.
  void open(int pair, const int* widths);
  // Fetches what admission control will read of the pair's first candidates.
  void prefetch(int pair) const;
  Request request_of(int pair, const int* widths, const RequestFacts& facts) const;
  // Asks the heuristic until it proposes a channel that is admitted, or gives up.
  std::optional<Channel> propose(const Request& request);
  // The same, where `choose` takes the heuristic's place. One that `is_trusted` gives only legal channels.
  template <class Choose>
  std::optional<Channel> propose(const Request& request, const Choose& choose, bool is_trusted = false);
  // Throws unless the channel is free, and has a width that the request may take.
  void check_channel(const Request& request, const Channel& channel) const;
  bool admits(const Channel& channel) { return !admission_ || admission_->admits(spectrum_, channel); }
  // `may_be_declined` says that the caller may have passed over a free channel. `outages` may be null.
  Outcome cause_of_blocking(const Request& request, bool may_be_declined, const Outages* outages) const;
  // For the channel that was admitted last.
  void set_up(Slot slot, const Placement& placement);

  // Ends a connection at its departure.
  void tear_down(Slot slot, double now);
  // The same, and faster, for a control plane that has no listeners.
  void release(Slot slot) { release(connections_[slot]); }

  // For recovery. A connection that is interrupted keeps its slot, and may be restored on any channel of its pair.
  void follow_outages(const Outages& outages);
  void interrupt(Slot slot, double now);
  bool restore(Slot slot, double now);

  // For code that has itself rewritten the spectrum and the placements.
  void set_regenerators(std::int64_t in_use) { regenerators_ = in_use; }

 private:
  static void check_width(const Request& request, const Channel& channel);
  bool admits_checked(const Request& request, const Channel& channel);
  void occupy(const Placement& placement);
  void release(const Placement& placement);

  const RequestWorld* world_;
  std::uint64_t seed_;
  Cloned<StatefulHeuristic> stateful_;
  Cloned<AdmissionControl> admission_;
  std::int64_t regenerators_ = 0;
  Detours detours_;
  ConnectionTable connections_;
  Spectrum spectrum_;  // last, since its own end is seldom read (see RequestRun::prefetch)
};

template <class Choose>
std::optional<Channel> ControlPlane::propose(const Request& request, const Choose& choose, bool is_trusted) {
  // Whoever is asked starts from the request's whole choice, whatever was turned down for another.
  if (admission_ && admission_->has_refused()) admission_->forget_refusals();
  for (;;) {
    const std::optional<Channel> channel = choose(request);
    if (!admission_ || !channel) return channel;
    if (is_trusted ? admission_->admits(spectrum_, *channel) : admits_checked(request, *channel)) return channel;
  }
}

}  // namespace eonsim
