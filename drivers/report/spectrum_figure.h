#pragma once

#include "eonsim/network/outages.h"
#include "eonsim/spectrum/spectrum.h"
#include "report/figure.h"

namespace eonsim {

// A run's spectrum at one moment.
struct SpectrumView {
  const Spectrum& spectrum;
  const SpectrumPlan& band;
  const Network& network;
  bool is_shared;          // between the two directions of a link
  const Outages* outages;  // null without failures
  std::string moment;      // in words
};

// A row for each link, with its occupied slices.
Figure spectrum_figure(const SpectrumView& view);

}  // namespace eonsim
