// The figure of a run's spectrum, for either model.
#pragma once

#include "eonsim/network/outages.h"
#include "eonsim/spectrum/spectrum.h"
#include "report/figure.h"

namespace eonsim {

// A run's spectrum at one moment.
struct SpectrumView {
  const Spectrum& spectrum;
  const SpectrumPlan& plan;
  const Network& network;
  bool is_shared;          // whether both directions of a link share one spectrum
  const Outages* outages;  // null without failures
  std::string moment;      // in words, such as "after 100 requests"
};

// A row for each link, with its occupied slices.
Figure spectrum_figure(const SpectrumView& view);

}  // namespace eonsim
