// Builds the spectrum afresh from the table of connections, and compares it with the one that the run has kept.
#include "eonsim/requests/audit.h"

#include <algorithm>
#include <vector>

#include "eonsim/network/disjoint_paths.h"
#include "eonsim/spectrum/failed_link_mask.h"

namespace eonsim {
namespace {

// Backups may overlap each other only if they are shared.
bool add_backups(const ControlPlane& plane, const std::vector<Slot>& live, Spectrum& expected) {
  const PathSet& paths = plane.paths();
  const Spectrum working_only = expected;
  const bool may_overlap = plane.world().protection == Protection::kShared;
  for (const Slot slot : live) {
    const Placement& backup = plane.admission()->backups()->of_request(plane.connections().number(slot));
    const auto links = paths.links(backup.path);
    if (share_link(links, paths.links(plane.connections()[slot].path))) return false;
    if (!(may_overlap ? working_only : expected).is_free(links, backup.first, backup.width)) return false;
    for (const LinkId& link : links) {
      for (int slice = backup.first; slice < backup.first + backup.width; ++slice) {
        if (expected.is_free(link, slice)) expected.occupy({&link, 1}, slice, 1);
      }
    }
  }
  return true;
}

}  // namespace

[[gnu::cold]] bool is_consistent(const ControlPlane& plane, double now, const Outages* outages) {
  const RequestWorld& world = plane.world();
  const Spectrum& actual = plane.spectrum();
  Spectrum expected(actual.links(), *world.spectrum_plan, *world.kernels);
  std::int64_t regenerators = 0;
  const std::vector<Slot> live = plane.connections().live(now);
  for (const Slot slot : live) {
    const Placement& placement = plane.connections()[slot];
    const auto links = plane.paths().links(placement.path);
    if (!expected.is_free(links, placement.first, placement.width)) return false;
    expected.occupy(links, placement.first, placement.width);
    regenerators += placement.regenerators;
  }
  if (has_backups(world.protection) && !add_backups(plane, live, expected)) return false;

  const auto is_sound = [](const Cloned<AdmissionRule>& rule) { return rule->is_consistent(); };
  if (plane.admission() != nullptr && !std::ranges::all_of(plane.admission()->rules(), is_sound)) return false;
  return matches_apart_from_cuts(actual, expected, outages) && plane.regenerators() == regenerators;
}

}  // namespace eonsim
