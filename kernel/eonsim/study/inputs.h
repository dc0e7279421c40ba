#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/flows/flow_run.h"
#include "eonsim/formats/tables/recording.h"
#include "eonsim/formats/text/read_context.h"
#include "eonsim/physics/signals.h"
#include "eonsim/requests/world.h"
#include "eonsim/settings/setting.h"
#include "eonsim/support/memo.h"
#include "eonsim/support/notices.h"

namespace eonsim {

// Equal for scenarios that agree in every setting up to and including this stage.
std::string settings_key(const Scenario& scenario, Stage last);

// The resolution, which must be whole Mb/s.
Mbps resolution_of(const Scenario& scenario);

// Only the request model has several.
struct Cores {
  int count = 1;
  double coupling = 0;
};

// Turns settings into the immutable things that runs share, and makes each only once. Safe on many threads.
// All scenarios given to it have their defaults filled in.
class Inputs {
 public:
  using Notify = Notices::Listener;

  // `notify` hears once of each thing that a reader assumed.
  explicit Inputs(std::string_view isa = "auto", Notify notify = {});

  const Kernels& kernels() const { return kernels_; }
  std::shared_ptr<const Network> network(const CommonSettings& settings) const;
  std::shared_ptr<const Graph> graph(const CommonSettings& settings) const;
  std::vector<Modulation> modulations(const CommonSettings& settings, std::vector<Modulation> otherwise) const;
  std::shared_ptr<const PathSet> paths(const Scenario& scenario) const;
  std::shared_ptr<const PathSet> paths(const PoissonScenario& scenario) const;
  // With the number of DCs that the network and --dc-nodes make it; unless `as_given`, the default fits the network.
  Scenario fitted(Scenario scenario, bool as_given = false) const;
  static PoissonScenario fitted(PoissonScenario scenario) { return scenario; }
  std::shared_ptr<const RouteTable> routes(const CommonSettings& settings) const;  // null without --routes
  // Null under --physics reach. It refuses formats that lack what the physics goes by.
  std::shared_ptr<const LineSystem> line_system(const CommonSettings& settings, const std::vector<Modulation>& formats,
                                                const Cores& cores = {}) const;
  Roles roles(const Scenario& scenario) const;
  std::shared_ptr<const Traffic> traffic(const Scenario& scenario, const Roles& roles) const;

  // Refuses whatever world() would, without building any path.
  void check(const Scenario& scenario) const;
  void check(const PoissonScenario& scenario) const;
  FlowWorld world(const Scenario& scenario) const;
  // One that replays a file needs this object for as long as it lives.
  std::shared_ptr<const RequestWorld> world(const PoissonScenario& scenario) const;
  std::shared_ptr<const Forecasts> forecasts(const Scenario& scenario, const FlowWorld& world) const;
  // Shares no forecast with any other run.
  FlowRun flow_run(const Scenario& scenario, Profile* profile = nullptr) const;

  // Of files and folders that were read, by the paths given.
  std::map<std::string, std::string> checksums(const std::vector<std::string>& paths) const;
  void announce(const std::vector<std::string>& notices) const;

 private:
  // Every input is read through this, so that its notices are given and its content is checked.
  template <class Read>
  auto read(const CommonSettings& settings, const Read& reader) const {
    ReadContext reading(settings.columns, &checksums_);
    auto value = reader(reading);
    announce(reading.notices);
    return value;
  }
  static std::string network_key(const CommonSettings& settings);
  std::shared_ptr<const PathSet> paths(const CommonSettings& settings, const std::vector<Modulation>& formats,
                                       CandidateRules rules, const Cores& cores = {}) const;
  static std::string optics_key(const CommonSettings& settings, const Cores& cores);
  // Null without failures. Times are in units of so many hours.
  std::shared_ptr<const FailurePlan> failures(const CommonSettings& settings, const std::vector<bool>& is_dc,
                                              double unit_hours) const;
  BandLayout lanes(const CommonSettings& settings, int cores) const;
  std::vector<Modulation> modulations(const PoissonScenario& scenario) const;
  std::shared_ptr<const SpectrumPlan> band(const CommonSettings& settings, bool shared_spectrum, int cores = 1) const;
  std::shared_ptr<const CumulativeWeights> pair_weights(const PoissonScenario& scenario) const;
  std::shared_ptr<ReplayReader> open_replay(const PoissonScenario& scenario) const;
  RequestWorld world_without_paths(const PoissonScenario& scenario) const;

  const Kernels& kernels_;
  std::shared_ptr<Notices> notices_;
  mutable Checksums checksums_;
  mutable std::atomic<bool> has_opened_pipe_ = false;
  Memo<std::string, Network> networks_{16};
  Memo<std::string, Graph> graphs_{4};
  Memo<std::string, std::vector<Modulation>> modulations_{16};
  Memo<std::string, PathSet> paths_{2};
  Memo<std::string, RouteTable> routes_{2};
  Memo<std::string, LineSystem> line_systems_{16};
  Memo<std::shared_ptr<const LineSystem>, SignalTables> signal_tables_{4};
  Memo<std::string, std::vector<Outage>> scripts_{4};
  Memo<std::string, SpectrumPlan> bands_{16};
  Memo<std::string, CumulativeWeights> pair_weights_{4};
  Memo<std::string, Recording> recordings_{2};
  Memo<std::string, Forecasts> forecasts_{64};
};

}  // namespace eonsim
