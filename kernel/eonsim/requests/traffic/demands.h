// The sizes that requests ask for, and what each takes on a path. That depends only on the path's most demanding
// format, so it is worked out once for each size and format, and the request loop looks it up.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "eonsim/network/paths.h"

namespace eonsim {

struct Demands {
  void add(double size, std::span<const Modulation> formats, FormatLimit limit, int guard) {
    sizes.push_back(size);
    for (int format = 0; format < std::ssize(formats); ++format) {
      const WorkingFormats working(formats, limit, format);
      if (by_width) {
        const int slices = static_cast<int>(size);
        widths.push_back(slices + guard);
        transponders.push_back((slices - 1) / working.densest().slices + 1);
      } else {
        const WorkingFormats::Need need = working.narrowest(static_cast<Mbps>(std::llround(size * 1000)), guard);
        widths.push_back(need.width);
        transponders.push_back(need.transponders);
      }
    }
  }
  void add(double size, const PathSet& paths, int guard) { add(size, paths.formats, paths.format_limit(), guard); }

  bool by_width = false;  // whether sizes are slices, and not Gb/s
  std::vector<double> sizes = {};
  // What demand d takes on a path whose most demanding format is f lies at d · formats + f. The guard is included.
  std::vector<int> widths = {};
  std::vector<int> transponders = {};
};

}  // namespace eonsim
