// A run's network, and its spectrum before any light-path takes a part of it.
#pragma once

#include <memory>

#include "eonsim/network/graph.h"
#include "eonsim/network/spectrum_plan.h"
#include "eonsim/setup/setup.h"
#include "eonsim/setup/specs.h"

namespace eonsim {

std::shared_ptr<const Network> get_network(const Setup& setup, const NetworkSpec& spec);
std::shared_ptr<const Graph> get_graph(const Setup& setup, const NetworkSpec& spec);

// Under --link-slices, a band is as wide as that of the link with the most slices.
BandLayout band_layout(const Setup& setup, const BandSpec& spec);
std::shared_ptr<const SpectrumPlan> get_spectrum_plan(const Setup& setup, const SpectrumSpec& spec);

}  // namespace eonsim
