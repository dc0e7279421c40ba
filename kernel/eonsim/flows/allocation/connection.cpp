// Implements Connection and Connections of plugins.h, through which every allocator changes light-paths. The ledger
// trusts its arguments, so each call is checked here before it changes anything.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/allocation/tear_down.h"
#include "eonsim/flows/search/searcher.h"
#include "eonsim/plugins.h"
#include "eonsim/support/error.h"

namespace eonsim {

Connection::Connection(Ledger& ledger, Searcher& searcher, int pair)
    : Routes(ledger.paths(), ledger.spectrum(), pair), ledger_(&ledger), searcher_(&searcher) {
  ledger.open(pair);
}

Connection::~Connection() { ledger_->close(pair_); }

Mbps Connection::flow() const { return ledger_->flow(pair_); }
Mbps Connection::missing() const { return ledger_->missing(pair_); }
std::span<const Lightpath> Connection::lightpaths() const { return ledger_->lightpaths(pair_); }

Mbps Connection::spare() const { return static_cast<Mbps>(std::min<std::int64_t>(ledger_->spare(pair_), INT32_MAX)); }

std::optional<Channel> Connection::search(Mbps rate) const {
  if (rate < 1) refuse_call("illegal rate: a search for ", rate, " Mb/s");
  return searcher_->search(pair_, rate);
}

bool Connection::add_to_one() {
  const Mbps rate = missing();
  if (rate == 0 || rate > ledger_->spare(pair_)) return rate == 0;
  const std::span<const Lightpath> held = lightpaths();
  for (int index = 0; index < std::ssize(held); ++index) {
    if (held[index].capacity - held[index].carried < rate) continue;
    ledger_->carry(pair_, index, rate);
    return true;
  }
  return false;
}

bool Connection::fill() {
  // Mostly only the newest light-path has room, and then the others need no look.
  const std::span<const Lightpath> held = lightpaths();
  const auto room_of = [&](int index) { return held[index].capacity - held[index].carried; };
  const int newest = static_cast<int>(held.size()) - 1;
  if (newest >= 0) {
    const bool older_are_full = room_of(newest) == ledger_->spare(pair_);
    for (int index = older_are_full ? newest : 0; index <= newest; ++index)
      ledger_->carry(pair_, index, std::min(missing(), room_of(index)));
  }
  return missing() == 0;
}

const Lightpath& Connection::held(int index) const {
  if (index < 0 || index >= std::ssize(lightpaths())) {
    refuse_call("illegal light-path: number ", index, " of a pair that has ", lightpaths().size());
  }
  return lightpaths()[index];
}

void Connection::check_missing(Mbps rate) const {
  if (rate < 0 || rate > missing())
    refuse_call("illegal rate: ", rate, " Mb/s more, where ", missing(), " Mb/s are missing");
}

// The channel that the search has just found is known to be free, which spares most checks a look at the spectrum.
void Connection::check_new(const Channel& channel) const {
  if (!searcher_->is_latest_found(pair_, channel)) check_free(channel);
}

Lightpath Connection::sized(const Channel& channel, Mbps rate) const {
  const Mbps most = capacity(channel.path, channel.width);
  if (rate < 1 || rate > most) {
    refuse_call("illegal channel: ", channel.width, " slices on path ", channel.path, " carry 1 to ", most,
                " Mb/s, not ", rate);
  }
  return {.channel = channel, .capacity = most, .carried = rate};
}

void Connection::establish(const Channel& channel, Mbps rate) {
  check_missing(rate);
  check_new(channel);
  const Lightpath lightpath = sized(channel, rate);
  searcher_->occupy(pair_, lightpath.channel);
  ledger_->add(pair_, lightpath);
  ++ledger_->activity().setups;
}

void Connection::replace(int index, const Channel& channel, Mbps extra) {
  check_missing(extra);
  check_new(channel);
  const Lightpath successor = sized(channel, held(index).carried + extra);
  searcher_->occupy(pair_, successor.channel);
  tear_down(*ledger_, *searcher_, pair_, index);
  ledger_->add(pair_, successor);
  ++ledger_->activity().moves;
}

void Connection::replace_all(const Channel& channel) {
  check_new(channel);
  const Lightpath successor = sized(channel, flow());
  const int count = static_cast<int>(lightpaths().size());
  searcher_->occupy(pair_, successor.channel);
  for (int index = count - 1; index >= 0; --index) tear_down(*ledger_, *searcher_, pair_, index);
  ledger_->add(pair_, successor);
  ledger_->activity().moves += count;
  if (count == 0) ++ledger_->activity().setups;
}

void Connection::resize(int index, const Channel& channel) {
  const Channel old = held(index).channel;
  // The slices gained at each end are negative where the channel shrinks. 64 bits hold them whatever a plug-in passes.
  const std::int64_t below = std::int64_t{old.first} - channel.first;
  const std::int64_t above = std::int64_t{channel.width} - old.width - below;
  const bool slides = (below < 0 && above > 0) || (below > 0 && above < 0);
  if (channel.path != old.path || slides) {
    refuse_call("illegal resize: the new channel must lie on the same path, and contain the old one or lie within it");
  }
  if (below > 0) check_free({old.path, channel.first, static_cast<int>(below)});
  if (above > 0) check_free({old.path, old.first + old.width, static_cast<int>(above)});
  const Lightpath resized = sized(channel, held(index).carried);
  searcher_->release(pair_, old);
  searcher_->occupy(pair_, resized.channel);
  ledger_->reshape(pair_, index, resized.channel, resized.capacity);
  ++ledger_->activity().resizes;
}

int Connections::nodes() const { return ledger_->paths().nodes; }
int Connections::links() const { return ledger_->spectrum().links(); }
int Connections::slices() const { return ledger_->spectrum().slices(); }
int Connections::free_slices(LinkId link) const {
  // Routes checks the link's number. Any pair will do for that.
  return Routes(ledger_->paths(), ledger_->spectrum(), 0).free_slices(link);
}

Connection Connections::open(int pair) const {
  if (pair < 0 || pair >= nodes() * nodes()) refuse_call("illegal pair: number ", pair, " among ", nodes(), " nodes");
  updater_->update(pair);
  return {*ledger_, *searcher_, pair};
}

}  // namespace eonsim
