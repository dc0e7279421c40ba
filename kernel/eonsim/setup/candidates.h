// A run's candidate paths. They are the costliest thing that runs share, so there is a check that builds none.
#pragma once

#include <memory>

#include "eonsim/network/paths.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

CandidateRules candidate_rules(const Setup& setup, const CandidateSpec& spec);
// Refuses a bad file of routes, and more paths than would fit in memory.
void check_candidates(const Setup& setup, const CandidateSpec& spec);
std::shared_ptr<const PathSet> get_paths(const Setup& setup, const CandidateSpec& spec);

}  // namespace eonsim
