// A check of a whole run of the paper's model against itself. It builds the spectrum afresh from the light-paths, and
// compares it with the one that the run has kept.
#include <algorithm>

#include "eonsim/flows/state.h"

namespace eonsim {

bool State::is_consistent(const FlowWorld& world) const {
  const PathSet& paths = ledger.paths();
  const Spectrum& actual = ledger.spectrum();
  Spectrum expected(actual.links(), *world.spectrum_plan, *world.kernels);
  for (int pair = 0; pair < paths.pairs(); ++pair) {
    std::int64_t capacity = 0;
    std::int64_t carried = 0;
    for (const Lightpath& lightpath : ledger.lightpaths(pair)) {
      const Channel& channel = lightpath.channel;
      if (channel.path >= paths.count(pair) || lightpath.carried < 0 || lightpath.carried > lightpath.capacity)
        return false;
      const auto links = paths.links(paths.candidates(pair).first + channel.path);
      if (failure_state && failure_state->outages.is_cut(links)) return false;
      if (!expected.is_free(links, channel.first, channel.width)) return false;
      const auto holds = [&](LinkId link) {
        return ledger.holder(link, channel.first) == pair &&
               ledger.holder(link, channel.first + channel.width - 1) == pair;
      };
      if (ledger.tracks_holders() && !std::ranges::all_of(links, holds)) return false;
      expected.occupy(links, channel.first, channel.width);
      carried += lightpath.carried;
      capacity += lightpath.capacity;
    }
    if (carried != ledger.carried(pair) || carried > ledger.flow(pair) || capacity - carried != ledger.spare(pair))
      return false;
  }
  const Outages* outages = failure_state ? &failure_state->outages : nullptr;
  return matches_apart_from_cuts(actual, expected, outages);
}

}  // namespace eonsim
