#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "eonsim/eonsim.h"
#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/setup/request_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_run.h"
#include "reference/naive_signals.h"

namespace eonsim {
namespace {

TEST_CASE("two unequal channels have the ratios that GNPy 2.13 gives") {
  const auto ours = gsnr({{193.0, 32, -3}, {193.075, 90, 4}}, {{70}, {95}, {110}}).value();
  CHECK(ours[0].osnr_ase_db == near(21.180132, 1e-6));
  CHECK(ours[0].snr_nli_db == near(31.900074, 1e-6));
  CHECK(ours[1].gsnr_db == near(22.539875, 1e-6));
}

TEST_CASE("a comb of 10 THz has the interference that Semrau's program gives") {
  CommonSettings settings;
  settings.dispersion = 17;
  settings.gamma = 1.2;
  settings.raman = 0.028;
  std::vector<Carrier> comb;
  for (int k = -125; k <= 125; ++k) comb.push_back({299792.458 / 1550 + 0.040005 * k, 40.004, 0});
  const auto ours = gsnr(comb, {{100}}, settings).value();
  for (const auto& [k, db] : std::map<int, double>{{0, 30.528672}, {125, 29.660752}, {250, 32.810598}})
    CHECK(std::abs(ours[k].snr_nli_db - db) < 0.01);
  // Power moves from high frequencies to low ones: by 10 THz × 0.251 W × 0.028 × 21.5 km = 1.51, or 6.56 dB.
  CHECK(ours[0].osnr_ase_db - ours[250].osnr_ase_db ==
        near(6.56 + to_db(comb[250].freq_thz / comb[0].freq_thz), 0.002));
}

TEST_CASE("cores have the neighbours and the crosstalk of the literature") {
  for (const auto& [cores, expected] : std::map<int, std::map<std::size_t, int>>{
           {7, {{3, 6}, {6, 1}}}, {12, {{2, 12}}}, {19, {{3, 6}, {4, 6}, {6, 7}}}, {4, {{0, 4}}}}) {
    std::map<std::size_t, int> found;
    for (const auto& beside : adjacent_cores(cores)) ++found[beside.size()];
    CHECK(found == expected);
  }
  CHECK(to_db(LineSystem(network_of({{0, 1, 1000}}), optics_of({}), {8, 1, 7}, 1, 1e-10).crosstalk(0, 6)) ==
        near(-32.22, 2e-4));
}

TEST_CASE("the default launch power makes interference half the amplifiers' noise") {
  const LineSystem line_system(network_of({{0, 1, 800}}), optics_of({}), {320}, 4, 0);
  const Noise middle =
      Comb(line_system.fibre, line_system.full_load(), {line_system.carrier(160, 4)}).noise(line_system.spans[0])[0];
  CHECK(middle.interference / middle.amplifiers == near(0.5, 0.08));
  CHECK(to_db(line_system.worst_noise[0] / middle.total()) == near(0.05, 1));
}

TEST_CASE("cores and bands without noise block as Erlang B says for all their slices") {
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}}));
  std::tie(scenario.bidirectional, scenario.widths, scenario.guard, scenario.erlang) = std::tuple(true, "1", 0, 18);
  std::tie(scenario.slices, scenario.bands, scenario.cores, scenario.requests) = std::tuple(2, "C+L", 5, 10'000);
  double expected = 1;
  for (int servers = 1; servers <= 20; ++servers) expected = 18 * expected / (servers + 18 * expected);
  const Estimate blocking = estimate(simulate_all(std::vector{scenario}, 12).value()[0], &PoissonMetrics::blocking);
  CHECK(std::abs(blocking.mean - expected) < *blocking.ci);
  scenario.widths = "3";
  CHECK(!simulate_all(std::vector{scenario}, 1).ok());
}

TEST_CASE("full load and rows of many cores equal the naive reference on every instruction set") {
  for (const auto& [cores, slices, power] : {std::tuple(1, 40, -17.0), {7, 320, -6.0}}) {
    PoissonScenario scenario;
    std::tie(scenario.preset, scenario.physics, scenario.bands) = std::tuple("deeprmsa", "full-load", "C+L");
    std::tie(scenario.cores, scenario.slices, scenario.launch_power) = std::tuple(cores, slices, power);
    std::tie(scenario.erlang, scenario.warm_up, scenario.requests) = std::tuple(900, 0, 1500);
    scenario.rates = cores > 1 ? "1000,3000" : "100";
    scenario = with_defaults(scenario);
    const PoissonMetrics expected = naive::simulate(scenario, *make_world(Setup(), scenario));
    CHECK((cores > 1 ? expected.fragmented : expected.poor_signal) > 0.01);
    for (const std::string& isa : available_isas())
      CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) == results_of(expected));
  }
}

// Returns the least that any light-path has above its threshold, in dB.
double audit_noise(const RequestRun& run, const std::map<std::pair<int, int>, double>& thresholds) {
  std::vector<Placement> placements;
  const ConnectionTable& connections = run.plane().connections();
  for (const Slot slot : connections.live(run.time())) placements.push_back(connections[slot]);
  const auto& rule = dynamic_cast<const SignalQualityRule&>(*run.plane().admission()->rules()[0]);
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < placements.size(); ++k) {
    std::ranges::rotate(placements, placements.begin() + 1);
    const double db = -to_db(naive::noise(run.world(), placements));
    REQUIRE(std::abs(db + to_db(rule.noise_of({run.paths().links(placements.back().path), placements.back().first,
                                               placements.back().width}))) < 0.001);
    least = std::min(least, db - thresholds.at({placements.back().path, placements.back().first}));
  }
  return least;
}

TEST_CASE("live noise equals an audit from the formulas, and no light-path falls below its threshold") {
  for (int round = 0; round < 5; ++round) {
    PoissonScenario scenario;
    std::tie(scenario.preset, scenario.physics, scenario.rates, scenario.margin) =
        std::tuple("deeprmsa", "live", "150", 0.3);
    std::tie(scenario.slices, scenario.erlang, scenario.launch_power) = std::tuple(40, 160, -3);
    scenario.heuristic = std::array{"first-fit", "mscl", "last-fit", "adaptive", "best-fit"}[round];
    scenario.bidirectional = round % 2 == 1;
    if (round == 1) scenario.slope = 0.06;
    if (round == 2) std::tie(scenario.bands, scenario.raman) = std::tuple("C+L", 0.5);
    if (round >= 3)
      std::tie(scenario.cores, scenario.coupling, scenario.slices) = std::tuple(round == 3 ? 7 : 19, 3e-9, 16);
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    std::map<std::pair<int, int>, double> thresholds;
    double least = HUGE_VAL;
    while (run.number() < 3600) {
      if (const auto channel = run.ask_heuristic()) {
        // At this rate, each format has a width of its own.
        const auto format = std::find(run.widths(), run.widths() + 4, channel->width) - run.widths();
        const double threshold = run.world().paths->formats[format].snr_db;
        REQUIRE(run.next().gsnr_db(*channel) >= threshold + 0.3);
        thresholds[{run.world().paths->first_path_of_pair[run.pair()] + channel->path, channel->first}] = threshold;
        REQUIRE(run.decide(channel) == Outcome::kCarried);
      } else {
        run.decide(channel);
      }
      if (run.number() % 400 == 0) least = std::min(least, audit_noise(run, thresholds));
    }
    CHECK((least > -0.001 && least < 0.1));
    CHECK(run.metrics().poor_signal > 0);
  }
}

TEST_CASE("a live run gives one result whether it is stepped, forked or left alone") {
  PoissonScenario scenario;
  std::tie(scenario.preset, scenario.physics, scenario.warm_up, scenario.requests) =
      std::tuple("deeprmsa", "live", 0, 1500);
  PoissonRun run = PoissonRun::start(scenario).value();
  REQUIRE(run.step(700).ok());
  PoissonRun fork = run.fork();
  while (const auto request = fork.next()) {
    std::optional<Channel> channel;
    for (int path = 0; !channel && path < request->paths(); ++path) channel = request->clear_fit(path);
    REQUIRE((channel ? fork.place(*channel) : fork.reject()).ok());
  }
  CHECK(fork.metrics().poor_signal > 0);
  for (const std::string& isa : available_isas())
    CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) == results_of(fork.metrics()));
}

}  // namespace
}  // namespace eonsim
