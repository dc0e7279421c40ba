#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/network/paths.h"
#include "eonsim/network/spectrum_plan.h"
#include "eonsim/plugins.h"
#include "eonsim/requests/batch.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

class Notices;
class ReplayReader;
struct SignalTables;

// The sizes that requests ask for.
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

  bool by_width = false;
  std::vector<double> sizes = {};  // Gb/s or slices
  // What demand d takes on a path whose most demanding format is f lies at d · formats + f. The guard is included.
  std::vector<int> widths = {};
  std::vector<int> transponders = {};
};

// Running sums of weights. A draw u picks the first that is above u times the last.
using CumulativeWeights = std::vector<double>;

enum class RecoveryScheme : std::uint8_t { kNone, kRestore, kDedicated, kShared };

// What never changes in a run of requests.
struct RequestWorld {
  std::shared_ptr<const Graph> graph;
  std::shared_ptr<const PathSet> paths;
  std::shared_ptr<const SpectrumPlan> band;
  bool shared_spectrum;
  const Kernels* kernels;
  std::shared_ptr<const Heuristic> heuristic;  // unless there is a stateful one
  std::shared_ptr<const StatefulHeuristic> stateful;
  std::uint64_t seed;
  std::optional<std::int64_t> warm_up;  // a replayed file may say it itself
  bool trusted =
      false;  // the heuristic is built in: its channels need no check, it declines none, and ignores departures

  bool repacks = false;  // when the heuristic finds nothing, all live requests are placed anew
  std::shared_ptr<const SignalTables> signals = {};  // under --physics live
  std::shared_ptr<const FailurePlan> failures = {};  // in hours; null without failures and recovery
  RecoveryScheme recovery = RecoveryScheme::kNone;
  bool resumes = false;
  double per_hour = 1;  // of the run's time; it stays 1 where no failure needs a clock

  std::shared_ptr<Notices> notices = {};  // for what only a run can find out

  bool is_protected() const { return recovery >= RecoveryScheme::kDedicated; }

  // Either requests are drawn,
  std::int64_t requests = 0;
  double erlang = 0;
  bool truncated = false;  // holding times above twice the mean are drawn again
  Demands demands = {};
  CumulativeWeights demand_weights = {};                       // none: all alike
  std::shared_ptr<const CumulativeWeights> pair_weights = {};  // by pair
  // or they are read.
  std::function<std::shared_ptr<ReplayReader>()> open_replay = {};
};

inline double rated_gsnr_db(const PathSet& paths, std::uint32_t path) {
  return paths.gsnr_of_path.empty() ? NAN : paths.gsnr_of_path[path];
}

inline PathRows path_rows(const PathSet& paths, const Spectrum& spectrum) {
  return {spectrum.rows(), spectrum.slices(), paths.rows_of_path.empty() ? nullptr : paths.rows_of_path.data(),
          paths.first_hop_of_path.data(), paths.link_of_hop.data()};
}

}  // namespace eonsim
