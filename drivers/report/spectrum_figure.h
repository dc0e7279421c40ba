#pragma once

#include "eonsim/spectrum/spectrum.h"
#include "report/figure.h"

namespace eonsim {

// Links by slices. With `shared`, a link has one row for both directions. `moment` ends the caption's first phrase.
Figure spectrum_figure(const Spectrum& spectrum, const Band& band, const Network& network, bool shared,
                       const std::string& moment);

}  // namespace eonsim
