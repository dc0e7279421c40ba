// The calls of Connection with which an allocator finds other pairs' light-paths, and displaces them. As in
// connection.cpp, each is checked before it changes anything.
#include <algorithm>
#include <cassert>
#include <optional>
#include <span>
#include <vector>

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/allocation/tear_down.h"
#include "eonsim/plugins.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// The position among the pair's light-paths of the one that holds this slice.
int position_of_holder(const Ledger& ledger, int pair, LinkId link, int slice) {
  const std::span<const Lightpath> held = ledger.lightpaths(pair);
  if (held.size() == 1) return 0;
  const auto found = std::ranges::find_if(held, [&](const Lightpath& lightpath) {
    const auto [path, first, width] = lightpath.channel;
    return first <= slice && slice < first + width &&
           std::ranges::contains(ledger.paths().links(ledger.paths().candidates(pair).first + path), link);
  });
  assert(found != held.end());
  return static_cast<int>(found - held.begin());
}

void check_preempts(const Ledger& ledger) {
  if (!ledger.tracks_holders())
    refuse_call("illegal call: only an allocator whose 'preempts' is true may look for occupants or pre-empt them");
}

}  // namespace

std::optional<Occupant> Connection::occupant(LinkId link, int slice) const {
  check_preempts(*ledger_);
  if (link >= directed_links() || slice < 0 || slice >= slices())
    refuse_call("illegal slice: number ", slice, " of ", slices(), " on link ", link, " of ", directed_links());
  const int pair = ledger_->holder(link, slice);
  if (pair == Ledger::kNobody) return std::nullopt;
  return Occupant{.pair = pair,
                  .lightpath = ledger_->lightpaths(pair)[position_of_holder(*ledger_, pair, link, slice)]};
}

std::vector<Occupant> Connection::occupants_to_displace(const Channel& channel) const {
  const bool is_in_band = channel.first >= 0 && channel.width > 0 && channel.width <= slices() - channel.first;
  if (!is_in_band) check_free(channel);
  std::vector<Occupant> occupants;
  for (const LinkId link : links(channel.path)) {
    for (int slice = channel.first; slice < channel.first + channel.width; ++slice) {
      if (ledger_->spectrum().is_free(link, slice)) continue;
      const std::optional<Occupant> found = occupant(link, slice);
      if (!found) refuse_call("illegal pre-emption: slice ", slice, " of link ", link, " is reserved, cut or absent");
      if (ledger_->is_open(found->pair)) {
        refuse_call("illegal pre-emption: slice ", slice, " of link ", link, " is held by ",
                    found->pair == pair_ ? "the pair itself" : "a pair that is open");
      }
      if (!std::ranges::contains(occupants, *found)) occupants.push_back(*found);
    }
  }
  return occupants;
}

std::vector<Occupant> Connection::preempt(const Channel& channel) {
  check_preempts(*ledger_);
  std::vector<Occupant> occupants = occupants_to_displace(channel);
  for (const Occupant& occupant : occupants) {
    const Channel& held = occupant.lightpath.channel;
    const LinkId link = paths_->links(paths_->candidates(occupant.pair).first + held.path)[0];
    tear_down(*ledger_, *searcher_, occupant.pair, position_of_holder(*ledger_, occupant.pair, link, held.first));
    ledger_->displaced().push_back(occupant);
    ++ledger_->activity().preemptions;
  }
  return occupants;
}

}  // namespace eonsim
