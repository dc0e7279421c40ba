// A network's links run both ways, but many files list each direction on its own. This merges them.
#pragma once

#include "eonsim/formats/networks/draft.h"

namespace eonsim {

// Drops self-loops, and makes one link of two records in opposite directions: first of those of equal length, and then,
// where the file is directed or lists every link both ways, of any that are left.
void merge_directions(Draft& draft, ReadContext& context);

}  // namespace eonsim
