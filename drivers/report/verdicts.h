// The judged claims, as people read them.
#pragma once

#include <vector>

#include "report/section.h"

namespace eonsim {

// One section for each of the two questions, and one for the claims about run time. Those without a claim are left out.
std::vector<Section> verdict_sections(const std::vector<Claim>& claims);

}  // namespace eonsim
