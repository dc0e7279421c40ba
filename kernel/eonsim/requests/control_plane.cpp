// The steps of a connection's life. They are compiled in one unit with the request loop, which inlines them.
#include "eonsim/requests/control_plane.h"

#include <cassert>

#include "eonsim/requests/flip_placement.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

[[noreturn]] void refuse_width(const Channel& channel, int needed) {
  refuse_call("illegal channel: ", channel.width, " slices, where the request needs ", needed);
}

}  // namespace

ControlPlane::ControlPlane(const RequestWorld& world, std::uint64_t seed)
    : world_(&world),
      seed_(seed),
      stateful_(world.stateful.get()),
      admission_(AdmissionControl::is_needed(world) ? std::make_unique<AdmissionControl>(world) : nullptr),
      detours_(world.paths),
      connections_(world.heuristic_kind == HeuristicKind::kRepack || world.protection == Protection::kRestore),
      spectrum_(world.paths->directed_links, *world.spectrum_plan, *world.kernels) {}

void ControlPlane::open(int pair, const int* widths) {
  if (admission_) admission_->open(paths(), pair, widths);
}

void ControlPlane::prefetch(int pair) const {
  const PathSet& all = paths();
  const std::uint32_t first = all.candidates(pair).first;
  __builtin_prefetch(all.format_of_path.data() + first);
  __builtin_prefetch(all.regenerators_of_path.data() + first);
  __builtin_prefetch(all.link_of_hop.data() + all.first_hop_of_path[first]);
  if (all.layout() == PathLayout::kRows) __builtin_prefetch(all.rows_of_path.data() + first);
  if (!all.signature_of_path.empty()) __builtin_prefetch(all.signature_of_path.data() + first);
}

Request ControlPlane::request_of(int pair, const int* widths, const RequestFacts& facts) const {
  return {Routes(paths(), spectrum_, pair), admission_ ? admission_->widths() : widths, facts, admission_.get()};
}

std::optional<Channel> ControlPlane::propose(const Request& request) {
  if (admission_ && world_->heuristic_kind == HeuristicKind::kFirstFit) return admission_->first_fit(spectrum_);
  const auto ask_heuristic = [&](const Request& asked) {
    return stateful_ ? stateful_->place(asked) : world_->heuristic->place(asked);
  };
  return propose(request, ask_heuristic, /*is_trusted=*/world_->heuristic_kind != HeuristicKind::kPlugIn);
}

void ControlPlane::check_width(const Request& request, const Channel& channel) {
  request.check_free(channel);
  if (channel.width != request.needs(channel.path)) refuse_width(channel, request.needs(channel.path));
}

void ControlPlane::check_channel(const Request& request, const Channel& channel) const {
  if (admission_ && admission_->is_offered(channel)) {
    request.check_free(channel);
  } else {
    check_width(request, channel);
  }
}

// A channel in another format than the request's present one, such as clear_fit() gives, is legal only if it is
// admitted. Otherwise a heuristic that kept proposing it would be asked for ever.
bool ControlPlane::admits_checked(const Request& request, const Channel& channel) {
  check_channel(request, channel);
  const int needed = request.needs(channel.path);
  if (admission_->admits(spectrum_, channel)) return true;
  if (channel.width != needed) refuse_width(channel, needed);
  return false;
}

Outcome ControlPlane::cause_of_blocking(const Request& request, bool may_be_declined, const Outages* outages) const {
  if (request.paths() == 0) {
    const bool is_infeasible = paths().is_infeasible(request.from() * request.nodes() + request.to());
    return is_infeasible ? Outcome::kPoorSignal : Outcome::kNoPath;
  }
  if (admission_ && admission_->has_refused()) return admission_->cause();
  if (may_be_declined) {
    bool has_free_channel = false;
    for (int rank = 0; rank < request.paths(); ++rank) {
      if (request.clear_fit(rank)) return Outcome::kDeclined;
      has_free_channel |= admission_ && request.first_fit(rank, request.needs(rank));
    }
    if (has_free_channel) return admission_->cause();
  }
  const auto could_carry = [&](int rank) {
    const bool is_cut = outages != nullptr && outages->is_cut(request.links(rank));
    return !is_cut && request.needs(rank) <= spectrum_.layout().slices;
  };
  const auto each_link_has_room = [&](int rank) {
    return spectrum_.each_has_room(request.links(rank), request.needs(rank));
  };
  return eonsim::cause_of_blocking(0, request.paths(), could_carry, each_link_has_room);
}

void ControlPlane::occupy(const Placement& placement) {
  assert(spectrum_.is_free(paths().links(placement.path), placement.first, placement.width));
  regenerators_ += placement.regenerators;
  flip_placement(spectrum_, paths(), placement, +1);
}

void ControlPlane::release(const Placement& placement) {
  assert(placement.width > 0 && !spectrum_.is_free(paths().links(placement.path)[0], placement.first));
  regenerators_ -= placement.regenerators;
  flip_placement(spectrum_, paths(), placement, -1);
}

void ControlPlane::set_up(Slot slot, const Placement& placement) {
  assert(connections_[slot].width == 0);
  connections_[slot] = placement;
  occupy(placement);
  if (admission_) admission_->set_up(spectrum_, connections_.number(slot));
}

void ControlPlane::tear_down(Slot slot, double now) {
  const Placement& placement = connections_[slot];
  release(placement);
  if (admission_) admission_->tear_down(paths(), spectrum_, connections_.number(slot), placement);
  if (!world_->heuristic_hears_departures()) return;
  const PathRange candidates = paths().candidates_around(placement.path);
  stateful_->departed({.routes = Routes(paths(), spectrum_, paths().pair_of(placement.path), candidates),
                       .channel = {.path = static_cast<int>(placement.path - candidates.first),
                                   .first = placement.first,
                                   .width = placement.width},
                       .number = connections_.number(slot),
                       .time = now});
}

// A protected request needs two disjoint candidates, so a single detour would be of no use to it.
void ControlPlane::follow_outages(const Outages& outages) {
  if (has_backups(world_->protection)) {
    admission_->backups()->follow_outages(outages);
  } else {
    detours_.update(*world_->graph, outages);
  }
}

// The path stays in the slot, as it tells the request's pair.
void ControlPlane::interrupt(Slot slot, double now) {
  tear_down(slot, now);
  connections_[slot] = {.regenerators = 0, .path = connections_[slot].path, .first = 0, .width = 0};
}

bool ControlPlane::restore(Slot slot, double now) {
  const int pair = paths().pair_of(connections_[slot].path);
  Demands demand = {.by_width = connections_.sizes_are_widths()};
  demand.add(connections_.size(slot), paths(), spectrum_.guard());
  const RequestFacts facts = {
      .number = connections_.number(slot), .time = now, .gbps = demand.by_width ? 0 : demand.sizes[0], .seed = seed_};
  open(pair, demand.widths.data());
  const Request request = request_of(pair, demand.widths.data(), facts);
  const std::optional<Channel> channel = propose(request);
  if (!channel) return false;
  check_channel(request, *channel);
  set_up(slot, placement_of(paths(), pair, *channel, demand.transponders.data()));
  return true;
}

}  // namespace eonsim
