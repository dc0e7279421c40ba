// The figure of a run's spectrum, for either model.
#pragma once

#include <string>

#include "report/figure.h"

namespace eonsim {

class RequestRun;
struct FlowWorld;
struct State;

// A row for each link, with its light-paths and their guards. `moment` is in words, such as "after iteration 100".
Figure spectrum_figure(const FlowWorld& world, const State& state, const std::string& moment);
Figure spectrum_figure(const RequestRun& run, const std::string& moment);

}  // namespace eonsim
