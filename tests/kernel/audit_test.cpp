// Builds with assertions audit their runs as they go. These tests show that the audits pass on sound runs, and that
// they can fail.
#include "eonsim/requests/audit.h"

#include "eonsim/requests/request_run.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"

namespace eonsim {
namespace {

TEST_CASE("the audit of requests finds a slice that is lost, and one that is held twice") {
  for (const char* protection : {"none", "restore", "dedicated", "shared"}) {
    PoissonScenario scenario;
    scenario.preset = "deeprmsa";
    scenario.protection = protection;
    scenario.failure_rate = 5000;
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    run.advance(2000);
    const auto passes = [&](const ControlPlane& plane) { return is_consistent(plane, run.time(), run.outages()); };
    CHECK(passes(run.plane()));

    const std::vector<Slot> live = run.plane().connections().live(run.time());
    ControlPlane leaking = run.plane();
    leaking.connections()[live[0]].width = 0;
    CHECK(!passes(leaking));
    ControlPlane overlapping = run.plane();
    overlapping.connections()[live[0]] = overlapping.connections()[live[1]];
    CHECK(!passes(overlapping));
  }
}

TEST_CASE("the audit of flows finds slices that no light-path holds") {
  Scenario scenario;
  scenario.paths = 2;
  scenario.failure_rate = 5000;
  FlowRun run = make_run(Setup(), with_defaults(scenario));
  run.stop_after(20);
  State state = run.state();
  CHECK(state.is_consistent(run.world()));

  Spectrum& spectrum = state.ledger.spectrum();
  LinkId link = 0;
  const int width = run.world().paths->narrowest_channel(spectrum.guard());
  while (spectrum.first_fit({&link, 1}, width) < 0) ++link;
  spectrum.occupy({&link, 1}, spectrum.first_fit({&link, 1}, width), width);
  CHECK(!state.is_consistent(run.world()));
}

}  // namespace
}  // namespace eonsim
