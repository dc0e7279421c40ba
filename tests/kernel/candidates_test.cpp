// The kernels that search all of a request's candidates, against searches slice by slice. The cases reach past one word
// of candidates, past one word of fibres, and past the rows that fit the registers.
#include <algorithm>
#include <array>
#include <memory>
#include <tuple>
#include <vector>

#include "eonsim/requests/request_run.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"
#include "reference/naive_network.h"
#include "reference/naive_run.h"

namespace eonsim {
namespace {

struct CandidateCase {
  int nodes;
  int links;
  int paths;
  int slices;
  const char* widths;
  double erlang;
};

constexpr std::array kCandidateCases = {
    CandidateCase{.nodes = 8, .links = 19, .paths = 70, .slices = 12, .widths = "1:4", .erlang = 90},
    CandidateCase{.nodes = 40, .links = 70, .paths = 5, .slices = 20, .widths = "3,7", .erlang = 70},
    CandidateCase{.nodes = 16, .links = 17, .paths = 3, .slices = 130, .widths = "9,20,70", .erlang = 25},
    CandidateCase{.nodes = 5, .links = 7, .paths = 4, .slices = 1100, .widths = "100,190", .erlang = 60},
};

PoissonScenario scenario_of(const CandidateCase& one, Dice& dice) {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, one.nodes, one.links));
  scenario.paths = one.paths;
  scenario.slices = one.slices;
  scenario.widths = one.widths;
  scenario.erlang = one.erlang;
  scenario.bidirectional = dice.pick({false, true});
  scenario.warm_up = 0;
  scenario.requests = 160;
  return scenario;
}

TEST_CASE("lowest-slice equals the naive reference with many candidates, long paths and wide bands") {
  Dice dice(51);
  for (const CandidateCase& one : kCandidateCases) {
    PoissonScenario scenario = scenario_of(one, dice);
    scenario.heuristic = "lowest-slice";
    scenario.requests = 500;
    scenario = with_defaults(scenario);
    const PoissonMetrics expected = naive::simulate(scenario, *make_world(Setup(), scenario));
    for (const std::string& isa : available_isas()) {
      RequestRun run(make_world(Setup(isa), scenario));
      run.advance();
      CHECK(results_of(run.metrics()) == results_of(expected));
    }
  }
}

bool cross_one_fibre(const PathSet& paths, std::uint32_t one, std::uint32_t other) {
  for (const LinkId a : paths.links(one)) {
    for (const LinkId b : paths.links(other)) {
      if (a / 2 == b / 2) return true;
    }
  }
  return false;
}

// The slices of all working channels, and of the backups of those for which `is_in_the_way` holds.
template <class IsInTheWay>
naive::SliceTable slices_in_the_way(const RequestRun& run, const IsInTheWay& is_in_the_way) {
  naive::SliceTable table(run.spectrum().links(), *run.world().spectrum_plan);
  const auto mark = [&](const Placement& placement) {
    for (const LinkId link : run.paths().links(placement.path)) {
      for (int slice = placement.first; slice < placement.first + placement.width; ++slice) {
        if (!table.is_used(link, slice)) table.occupy(std::array{link}, slice, 1);
      }
    }
  };
  const ConnectionTable& connections = run.plane().connections();
  for (const Slot slot : connections.live(run.time())) {
    mark(connections[slot]);
    if (is_in_the_way(connections[slot]))
      mark(run.plane().admission()->backups()->of_request(connections.number(slot)));
  }
  return table;
}

// The path and the first slice of the working channel, and then those of its backup.
using Protected = std::tuple<std::uint32_t, int, std::uint32_t, int>;

std::optional<Protected> naive_protected_first_fit(const RequestRun& run) {
  const PathSet& paths = run.paths();
  const PathRange candidates = paths.candidates(run.pair());
  const auto width_on = [&](std::uint32_t path) { return run.widths()[paths.format_of_path[path]]; };
  const naive::SliceTable all = slices_in_the_way(run, [](const Placement& /*working*/) { return true; });
  for (std::uint32_t path = candidates.first; path < candidates.past; ++path) {
    const int first = all.first_fit(paths.links(path), width_on(path));
    if (first < 0) continue;
    const naive::SliceTable for_backup = slices_in_the_way(run, [&](const Placement& working) {
      return run.world().protection == Protection::kDedicated || cross_one_fibre(paths, working.path, path);
    });
    for (std::uint32_t other = candidates.first; other < candidates.past; ++other) {
      if (cross_one_fibre(paths, path, other)) continue;
      const int last = for_backup.last_fit(paths.links(other), width_on(other));
      if (last >= 0) return Protected(path, first, other, last);
    }
  }
  return std::nullopt;
}

std::optional<Protected> decide_protected(RequestRun& run) {
  const std::int64_t number = run.number();
  const std::uint32_t first_path = run.paths().candidates(run.pair()).first;
  const std::optional<Channel> channel = run.ask_heuristic();
  if (!channel) {
    run.decide(channel);
    return std::nullopt;
  }
  // The request may leave before the next one comes, so its backup is read from a copy that has not moved on.
  ControlPlane plane = run.plane();
  plane.admission()->set_up(plane.spectrum(), number);
  const Placement backup = plane.admission()->backups()->of_request(number);
  run.decide(channel);
  return Protected(first_path + channel->path, channel->first, backup.path, backup.first);
}

TEST_CASE(
    "a protected request takes the first candidate that has a backup, and the highest backup on the first other") {
  Dice dice(52);
  for (const char* protection : {"dedicated", "shared"}) {
    for (const CandidateCase& one : kCandidateCases) {
      PoissonScenario scenario = scenario_of(one, dice);
      scenario.protection = protection;
      std::vector<RequestRun> runs;
      for (const std::string& isa : available_isas())
        runs.emplace_back(make_world(Setup(isa), with_defaults(scenario)));
      while (!runs[0].finished()) {
        const std::optional<Protected> expected = naive_protected_first_fit(runs[0]);
        for (RequestRun& run : runs) REQUIRE((decide_protected(run) == expected));
      }
      CHECK(runs[0].metrics().blocking > 0);
      CHECK(runs[0].metrics().blocking < 1);
    }
  }
}

}  // namespace
}  // namespace eonsim
