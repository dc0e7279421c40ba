// The rule for an edge list that begins with its numbers of nodes and links.
#pragma once

#include "eonsim/formats/networks/draft.h"

namespace eonsim {

// In an edge list without a header or lengths, a first row with the numbers of nodes and links looks like a link. This
// takes it out if the other rows fit it.
void drop_count_row(Draft& draft, ReadContext& context);

}  // namespace eonsim
