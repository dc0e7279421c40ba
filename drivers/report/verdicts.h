// The judged claims, as sections for people to read.
#pragma once

#include <vector>

#include "report/section.h"

namespace eonsim {

// One section asks whether the paper's protocol gives its figures, one whether the effects remain on fresh seeds, and
// one has the claims about run time. A section without a claim is left out.
std::vector<Section> verdict_sections(const std::vector<Claim>& claims);

}  // namespace eonsim
