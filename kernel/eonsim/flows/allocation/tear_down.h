// Ends light-paths in both the ledger and the spectrum, for an allocator's moves and for the engine's decreases.
#pragma once

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/search/searcher.h"

namespace eonsim {

inline void tear_down(Ledger& ledger, Searcher& searcher, int pair, int index) {
  searcher.release(pair, ledger.lightpaths(pair)[index].channel);
  ledger.remove(pair, index);
}

// Brings a pair's carried rate down to its flow, newest light-path first.
inline void lower_to_flow(Ledger& ledger, Searcher& searcher, int pair) {
  while (ledger.missing(pair) < 0) {
    const int newest = static_cast<int>(ledger.lightpaths(pair).size()) - 1;
    if (ledger.lightpaths(pair)[newest].carried > -ledger.missing(pair)) {
      ledger.carry(pair, newest, ledger.missing(pair));
      return;
    }
    tear_down(ledger, searcher, pair, newest);
  }
}

}  // namespace eonsim
