// What 'eonsim gsnr' computes, for the command, the library and Python.
#pragma once

#include <string>
#include <vector>

#include "eonsim/settings/setting.h"
#include "eonsim/setup/setup.h"

namespace eonsim {

// The spans of the shortest path between two nodes.
std::vector<Span> spans_between(const Setup& setup, const CommonSettings& settings, const std::string& from,
                                const std::string& to);

// Each carrier's quality at the end of the spans, in the carriers' order.
std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings,
                                          const std::vector<Carrier>& carriers, const std::vector<Span>& spans);

// Takes the carriers from --channels, or else fills the band. Takes the spans from --spans, or from --from and --to.
std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings, const Flags& flags);

}  // namespace eonsim
