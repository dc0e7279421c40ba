// What 'eonsim gsnr' computes, for the command, the library and Python.
#pragma once

#include <string>
#include <vector>

#include "eonsim/settings/setting.h"
#include "eonsim/setup/setup.h"

namespace eonsim {

// Those of the shortest path between two nodes.
std::vector<Span> spans_between(const Setup& setup, const CommonSettings& settings, const std::string& from,
                                const std::string& to);

// In the carriers' order.
std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings,
                                          const std::vector<Carrier>& carriers, const std::vector<Span>& spans);

// From the flags channels, and spans or from and to. Without channels, the band is full.
std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings, const Flags& flags);

}  // namespace eonsim
