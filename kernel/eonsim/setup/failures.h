// A run's plan of failures: the scripted outages, and each link's rate of random cuts.
#pragma once

#include <memory>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

// `is_dc` says which nodes host a DC. It is empty in the request model, which has none.
std::shared_ptr<const FailurePlan> make_failure_plan(const Setup& setup, const FailureSpec& spec,
                                                     const std::vector<bool>& is_dc);

}  // namespace eonsim
