// Makes the adaptive heuristic, which learns during a run what a channel would cost later requests.
#pragma once

#include <memory>

#include "eonsim/requests/world.h"

namespace eonsim {

// Our heuristic (docs/internals/adaptive-heuristic.md). Of the world it knows only the paths and the band.
std::unique_ptr<StatefulHeuristic> make_adaptive_heuristic(const RequestWorld& world);

}  // namespace eonsim
