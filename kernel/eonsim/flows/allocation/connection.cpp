// Implements Connection and Connections of plugins.h, through which every allocator changes light-paths. The ledger
// trusts its arguments, so each call is checked here before it changes anything.
#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "eonsim/flows/allocation/ledger.h"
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
Mbps Connection::missing() const { return flow() - ledger_->carried(pair_); }
std::span<const Lightpath> Connection::lightpaths() const { return ledger_->lightpaths(pair_); }

Mbps Connection::spare() const {
  if (ledger_->known_full(pair_)) return 0;
  std::int64_t spare = 0;
  for (const Lightpath& lightpath : lightpaths()) spare += lightpath.capacity - lightpath.carried;
  return static_cast<Mbps>(std::min<std::int64_t>(spare, INT32_MAX));
}

std::optional<Channel> Connection::search(Mbps rate) const {
  if (rate < 1) refuse_call("illegal rate: a search for ", rate, " Mb/s");
  return searcher_->search(pair_, rate);
}

bool Connection::add_to_one() {
  const Mbps rate = missing();
  if (ledger_->known_full(pair_)) return rate == 0;
  for (Lightpath& lightpath : ledger_->lightpaths(pair_)) {
    if (lightpath.capacity - lightpath.carried < rate) continue;
    ledger_->carry(pair_, lightpath, rate);
    return true;
  }
  return false;
}

bool Connection::fill() {
  if (ledger_->known_full(pair_)) return missing() == 0;
  for (Lightpath& lightpath : ledger_->lightpaths(pair_)) {
    ledger_->carry(pair_, lightpath, std::min(missing(), lightpath.capacity - lightpath.carried));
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
  ledger_->add(pair_, sized(channel, rate));
  ++ledger_->activity().setups;
}

void Connection::replace(int index, const Channel& channel, Mbps extra) {
  check_missing(extra);
  check_new(channel);
  const Lightpath successor = sized(channel, held(index).carried + extra);
  ledger_->remove(pair_, index);
  ledger_->add(pair_, successor);
  ++ledger_->activity().moves;
}

void Connection::replace_all(const Channel& channel) {
  check_new(channel);
  const Lightpath successor = sized(channel, flow());
  const int count = static_cast<int>(lightpaths().size());
  for (int index = count - 1; index >= 0; --index) ledger_->remove(pair_, index);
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
  ledger_->reshape(pair_, index, channel, sized(channel, held(index).carried).capacity);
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
  return {*ledger_, *searcher_, pair};
}

}  // namespace eonsim
