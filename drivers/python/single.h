// What Python's runs, environments and studies share: a guard against use by two calls at once, and the network and
// spectrum as Python's values.
#pragma once

#include "eonsim/settings/settings.h"
#include "eonsim/spectrum/spectrum.h"
#include "python/call.h"

namespace eonsim {

// Scripts pass one set of tuning values to each policy in turn, and some take warnings for errors. So a setting of
// relocation that the policy ignores gets no notice here.
inline Flags flags_that_may_be_idle(Flags flags) {
  for (const Setting<Scenario>& setting : scenario_settings()) {
    if (setting.stage == Stage::kRelocation) flags.erase(setting.name);
  }
  return flags;
}

// While the GIL is released, another thread or a callback could reach the same object. The GIL guards the flag.
class ExclusiveUse {
 public:
  explicit ExclusiveUse(bool& flag) : flag_(flag) {
    if (flag) fail("it is in use, by another thread or by the call that made this callback");
    flag = true;
  }
  ExclusiveUse(const ExclusiveUse&) = delete;
  ExclusiveUse& operator=(const ExclusiveUse&) = delete;
  ~ExclusiveUse() { flag_ = false; }

 private:
  bool& flag_;
};

using Nodes = std::vector<nb::str>;
using Links = std::vector<std::tuple<int, int, double>>;

// The nodes' names, and each directed link's ends and kilometres.
inline std::pair<Nodes, Links> layout_of(const Network& network) {
  std::pair<Nodes, Links> layout;
  for (const Node& node : network.nodes) layout.first.push_back(text_of(node.name));
  for (const Link& link : network.links) {
    layout.second.emplace_back(link.from, link.to, static_cast<double>(link.metres) / 1000);
    layout.second.emplace_back(link.to, link.from, static_cast<double>(link.metres) / 1000);
  }
  return layout;
}

// A row for each directed link. With `shared`, both directions of a link show the same spectrum.
inline Array<bool> taken_slices(const Spectrum& spectrum, bool shared) {
  Array<bool> taken = new_array<bool>(spectrum.links(), spectrum.slices());
  bool* next = taken.data();
  for (int link = 0; link < spectrum.links(); ++link) {
    for (int slice = 0; slice < spectrum.slices(); ++slice)
      *next++ = !spectrum.is_free(spectrum_link(link, shared), slice);
  }
  return taken;
}

}  // namespace eonsim
