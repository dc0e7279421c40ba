// The cache of shared things, the table of conflicts, and inputs in memory.
#include "eonsim/setup/setup.h"

#include "eonsim/setup/candidates.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"

namespace eonsim {
namespace {

PoissonScenario small_requests() {
  PoissonScenario scenario;
  scenario.network = "nsfnet";
  scenario.paths = 2;
  return scenario;
}

TEST_CASE("runs share their paths unless a setting that the paths depend on differs") {
  const Setup setup;
  const auto paths_with = [&](const Flags& flags) {
    PoissonScenario scenario = small_requests();
    for (const auto& [name, text] : flags) find_setting(poisson_settings(), name).set(scenario, text);
    return make_world(setup, with_defaults(scenario))->paths;
  };
  CHECK(paths_with({}) == paths_with({{"erlang", "10"}, {"seed", "7"}, {"slices", "90"}, {"heuristic", "best-fit"}}));
  for (const Flags& flags : std::vector<Flags>{{{"paths", "3"}},
                                               {{"order", "hops"}},
                                               {{"bidirectional", "true"}},
                                               {{"protection", "shared"}},
                                               {{"physics", "full-load"}}})
    CHECK(paths_with({}) != paths_with(flags));
  const auto with_margin = [&](const char* margin) { return paths_with({{"physics", "live"}, {"margin", margin}}); };
  CHECK(with_margin("1") != with_margin("2"));
}

TEST_CASE("each conflict is refused with the words for both features, and neither is alone") {
  for (const Conflict& conflict : conflicts()) {
    check_refusal([&] { refuse_conflicts({conflict.one, conflict.other}); },
                  {words_for(conflict.one), words_for(conflict.other), conflict.why});
    CHECK_NOTHROW(refuse_conflicts({conflict.one}));
    CHECK_NOTHROW(refuse_conflicts({conflict.other}));
  }
}

TEST_CASE("a network and traffic in memory need no file, and their notices have a kind") {
  std::vector<NoticeKind> kinds;
  const Setup setup("auto", [&](const Notice& notice) { kinds.push_back(notice.kind); });
  setup.files()->memory().add("line", "from,to,km\nA,B,100\nB,A,100\n");
  setup.files()->memory().add("flows", TrafficMatrices{.nodes = 2, .gbps = {0, 10, 20, 0, 0, 30, 40, 0}});
  Scenario scenario;
  scenario.network = "line";
  scenario.traffic = "flows";
  scenario.dcs = 1;
  FlowRun run = make_run(setup, with_defaults(scenario));
  run.advance();
  CHECK(run.metrics().carried_gbps == (10 + 20 + 30 + 40) / 2.0);
  CHECK(kinds == std::vector{NoticeKind::kMergedDirections});
}

TEST_CASE("the default warm-up follows the widest link under --link-slices") {
  Network network = network_of({{0, 1, 100}, {1, 2, 100}});
  network.link_slices = {2000, 2000, 0, 0};
  PoissonScenario own_slices;
  own_slices.custom_network = std::make_shared<Network>(network);
  own_slices.link_slices = true;
  PoissonScenario all_alike;
  all_alike.slices = 2000;
  CHECK(with_defaults(Setup(), own_slices).warm_up == with_defaults(all_alike).warm_up);
}

}  // namespace
}  // namespace eonsim
