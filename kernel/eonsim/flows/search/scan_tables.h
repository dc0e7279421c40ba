// Arranges a run's constants for the search's kernels, on a network of any size.
#pragma once

#include "eonsim/flows/search/search_data.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

inline ScanTables scan_tables(const PathSet& paths, const Spectrum& spectrum) {
  ScanTables tables = {.plane = spectrum.plane(),
                       .slices = spectrum.slices(),
                       .guard = spectrum.guard(),
                       .narrowest = paths.narrowest_channel(spectrum.guard()),
                       .link_of_hop = paths.link_of_hop.data(),
                       .formats = {}};
  for (std::size_t index = 0; index < paths.formats.size(); ++index) {
    const Modulation& format = paths.formats[index];
    tables.formats[index] = {.transponder_rate = Divisor(format.rate),
                             .transponder_slices = format.slices,
                             .narrowest_capacity = format.capacity(tables.narrowest, tables.guard)};
  }
  return tables;
}

}  // namespace eonsim
