// A PathSet over a spectrum, as plain data for the vector kernels that look at whole paths.
#pragma once

#include <cstdint>

#include "eonsim/spectrum/row_kernels.h"

namespace eonsim {

class Spectrum;

struct PathRows {
  Plane plane;
  int slices;
  const RowsOfPath* rows_of_path;  // null on a large network
  const std::uint32_t* first_hop_of_path;
  const LinkId* link_of_hop;
};

PathRows path_rows(const PathSet& paths, const Spectrum& spectrum);

}  // namespace eonsim
