// Lays out the spans of a network's links, and looks up their losses.
#pragma once

#include <span>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/physics/optics_spec.h"

namespace eonsim {

// A network's own span is cut only if it is longer than this. GNPy has the same limit.
inline constexpr double kLongestOwnSpanKm = 150;

// The spans of each directed link. They are the network's own, or else equal ones of at most --span-km.
std::vector<std::vector<Span>> spans_of_links(const Network& network, const OpticsSpec& optics);

bool has_loss_by_frequency(std::span<const Span> spans);

// The span as light of one frequency finds it: with a single loss per km, and its lumped losses among the extra loss.
Span at_frequency(const Span& span, double hz);

}  // namespace eonsim
