// This is kept out of the header, which is compiled for every instruction set and so must hold no shared function.
#include "eonsim/requests/path_rows.h"

#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

PathRows path_rows(const PathSet& paths, const Spectrum& spectrum) {
  return {.plane = spectrum.plane(),
          .slices = spectrum.slices(),
          .rows_of_path = paths.layout() == PathLayout::kRows ? paths.rows_of_path.data() : nullptr,
          .first_hop_of_path = paths.first_hop_of_path.data(),
          .link_of_hop = paths.link_of_hop.data()};
}

}  // namespace eonsim
