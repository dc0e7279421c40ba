// The script is read once for all seeds and rates. The rest of a plan is cheap, and is made for each run.
#include "eonsim/setup/failures.h"

#include "eonsim/formats/tables/failures.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"

namespace eonsim {
namespace {

struct ScriptSpec {
  friend auto operator<=>(const ScriptSpec&, const ScriptSpec&) = default;

  NetworkSpec network;
  std::string file;
  std::vector<bool> is_dc;
  double hours_per_unit;
};

std::vector<Outage> make_script(const Setup& setup, const ScriptSpec& spec) {
  const auto graph = get_graph(setup, spec.network);
  return setup.files()->read(spec.network.columns, [&](ReadContext& reading) {
    return read_failures(reading.open(spec.file), reading, *graph, spec.is_dc, spec.hours_per_unit);
  });
}

}  // namespace

std::shared_ptr<const FailurePlan> make_failure_plan(const Setup& setup, const FailureSpec& spec,
                                                     const std::vector<bool>& is_dc) {
  auto plan = std::make_shared<FailurePlan>();
  plan->mean_repair = spec.repair_hours / spec.hours_per_unit;
  if (spec.rate) {
    // A FIT per km is one cut in 10⁹ hours and 10³ metres.
    constexpr double kPerHourAndMetre = 1e-12;
    const auto network = get_network(setup, spec.network);
    for (const Link& link : network->links)
      plan->cuts_of_link.push_back(*spec.rate * kPerHourAndMetre * static_cast<double>(link.metres) *
                                   spec.hours_per_unit);
  }
  if (!spec.script.empty()) {
    const ScriptSpec script = {
        .network = spec.network, .file = spec.script, .is_dc = is_dc, .hours_per_unit = spec.hours_per_unit};
    plan->script = *setup.cached(script, make_script, /*capacity=*/4);
  }
  return plan;
}

}  // namespace eonsim
