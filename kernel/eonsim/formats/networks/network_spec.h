// All that decides which network a run has. Its members mean what the flags of the same names mean.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "eonsim/network.h"

namespace eonsim {

struct NetworkSpec {
  friend auto operator<=>(const NetworkSpec&, const NetworkSpec&) = default;

  std::string name = "euro28";  // of a built-in network, a file, a folder, or text in memory
  std::string cities = {};
  std::string columns = {};
  std::optional<double> default_km = {};
  double route_factor = 1;
  bool link_slices = false;
  bool with_spans = false;                     // a file's spans are read only where signal quality needs them
  std::shared_ptr<const Network> custom = {};  // in place of `name` and `cities`
};

}  // namespace eonsim
