// Signal quality: figures from other programs, closed forms, and live noise against the formulas.
#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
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
  // Power moves from high frequencies to low ones. The exponent of the ratio between the comb's ends is the product
  // of its width, its power, the Raman slope and the fibre's effective length.
  const double width_thz = comb[250].freq_thz - comb[0].freq_thz;
  const double power_w = 251 * 1e-3;
  const double loss_per_km = std::log(from_db(settings.loss));
  const double effective_km = (1 - std::exp(-100 * loss_per_km)) / loss_per_km;
  const double tilt_db = to_db(std::exp(width_thz * power_w * *settings.raman * effective_km));
  CHECK(ours[0].osnr_ase_db - ours[250].osnr_ase_db ==
        near(tilt_db + to_db(comb[250].freq_thz / comb[0].freq_thz), 0.002));
}

TEST_CASE("cores have the neighbours and the crosstalk of the literature") {
  for (const auto& [cores, expected] : std::map<int, std::map<std::size_t, int>>{
           {7, {{3, 6}, {6, 1}}}, {12, {{2, 12}}}, {19, {{3, 6}, {4, 6}, {6, 7}}}, {4, {{0, 4}}}}) {
    std::map<std::size_t, int> found;
    for (const auto& beside : adjacent_cores(cores)) ++found[beside.size()];
    CHECK(found == expected);
  }
  constexpr double kCouplingPerMetre = 1e-10;
  constexpr double kMetres = 1e6;
  constexpr int kLitNeighbours = 6;
  const LineSystem line_system(network_of({{0, 1, kMetres / 1000}}), optics_of({}), {8, 1, 7}, 1, kCouplingPerMetre);
  CHECK(to_db(line_system.crosstalk(0, kLitNeighbours)) ==
        near(to_db(kLitNeighbours * kCouplingPerMetre * kMetres), 2e-4));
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
  scenario.bidirectional = true;
  scenario.widths = "1";
  scenario.guard = 0;
  scenario.erlang = 18;
  scenario.slices = 2;
  scenario.bands = "C+L";
  scenario.cores = 5;
  scenario.requests = 10'000;
  const double expected = erlang_b(2 * 2 * 5, scenario.erlang);  // slices × bands × cores
  const Estimate blocking = estimate(simulate_all(std::vector{scenario}, 12).value()[0], &PoissonMetrics::blocking);
  CHECK(std::abs(blocking.mean - expected) < *blocking.ci);
  scenario.widths = "3";
  CHECK(!simulate_all(std::vector{scenario}, 1).ok());
}

TEST_CASE("full load and rows of many cores equal the naive reference on every instruction set") {
  struct Case {
    int cores;
    int slices;
    double launch_power;
    const char* rates;
    double PoissonMetrics::* common_cause;
  };
  const std::vector<Case> cases = {
      {.cores = 1, .slices = 40, .launch_power = -17, .rates = "100", .common_cause = &PoissonMetrics::poor_signal},
      {.cores = 7,
       .slices = 320,
       .launch_power = -6,
       .rates = "1000,3000",
       .common_cause = &PoissonMetrics::fragmented},
  };
  for (const Case& one : cases) {
    PoissonScenario scenario;
    scenario.preset = "deeprmsa";
    scenario.physics = "full-load";
    scenario.bands = "C+L";
    scenario.cores = one.cores;
    scenario.slices = one.slices;
    scenario.launch_power = one.launch_power;
    scenario.erlang = 900;
    scenario.warm_up = 0;
    scenario.requests = 1500;
    scenario.rates = one.rates;
    scenario = with_defaults(scenario);
    const PoissonMetrics expected = naive::simulate(scenario, *make_world(Setup(), scenario));
    CHECK(expected.*one.common_cause > 0.01);
    for (const std::string& isa : available_isas())
      CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) == results_of(expected));
  }
}

// Checks each light-path's noise against the formulas, and returns the least that any has above its threshold, in dB.
// The thresholds are keyed by path and first slice.
double audit_noise(const RequestRun& run, const std::map<std::pair<int, int>, double>& thresholds) {
  std::vector<Placement> placements;
  const ConnectionTable& connections = run.plane().connections();
  for (const Slot slot : connections.live(run.time())) placements.push_back(connections[slot]);
  const auto& rule = dynamic_cast<const SignalQualityRule&>(*run.plane().admission()->rules()[0]);
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < placements.size(); ++k) {
    std::ranges::rotate(placements, placements.begin() + 1);
    const double db = -to_db(naive::noise(run.world(), placements));
    const Placement& victim = placements.back();
    const double kept_db =
        -to_db(rule.noise_of({.links = run.paths().links(victim.path), .first = victim.first, .width = victim.width}));
    REQUIRE(std::abs(db - kept_db) < 0.001);
    least = std::min(least, db - thresholds.at({victim.path, victim.first}));
  }
  return least;
}

TEST_CASE("live noise equals an audit from the formulas, and no light-path falls below its threshold") {
  struct Case {
    const char* heuristic;
    bool bidirectional = false;
    int slices = 40;
    std::optional<double> slope = {};
    const char* bands = "C";
    std::optional<double> raman = {};
    int cores = 1;
    std::optional<double> coupling = {};
  };
  const std::vector<Case> cases = {
      {.heuristic = "first-fit"},
      {.heuristic = "mscl", .bidirectional = true, .slope = 0.06},
      {.heuristic = "last-fit", .bands = "C+L", .raman = 0.5},
      {.heuristic = "adaptive", .bidirectional = true, .slices = 16, .cores = 7, .coupling = 3e-9},
      {.heuristic = "best-fit", .slices = 16, .cores = 19, .coupling = 3e-9},
  };
  for (const Case& one : cases) {
    PoissonScenario scenario;
    scenario.preset = "deeprmsa";
    scenario.physics = "live";
    scenario.rates = "150";
    scenario.margin = 0.3;
    scenario.erlang = 160;
    scenario.launch_power = -3;
    scenario.heuristic = one.heuristic;
    scenario.bidirectional = one.bidirectional;
    scenario.slices = one.slices;
    scenario.slope = one.slope;
    scenario.bands = one.bands;
    scenario.raman = one.raman;
    scenario.cores = one.cores;
    scenario.coupling = one.coupling;
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    std::map<std::pair<int, int>, double> thresholds;
    double least = HUGE_VAL;
    while (run.number() < 3600) {
      if (const auto channel = run.ask_heuristic()) {
        // At this rate, each format has a width of its own.
        const auto format = std::find(run.widths(), run.widths() + 4, channel->width) - run.widths();
        const double threshold = run.world().paths->formats[format].snr_db;
        REQUIRE(run.next().gsnr_db(*channel) >= threshold + scenario.margin);
        thresholds[{run.world().paths->first_path_of_pair[run.pair()] + channel->path, channel->first}] = threshold;
        REQUIRE(run.decide(channel) == Outcome::kCarried);
      } else {
        run.decide(channel);
      }
      if (run.number() % 400 == 0) least = std::min(least, audit_noise(run, thresholds));
    }
    CHECK(least > -0.001);
    CHECK(least < 0.1);
    CHECK(run.metrics().poor_signal > 0);
  }
}

TEST_CASE("a live run gives one result whether it is stepped, forked or left alone") {
  PoissonScenario scenario;
  scenario.preset = "deeprmsa";
  scenario.physics = "live";
  scenario.warm_up = 0;
  scenario.requests = 1500;
  PoissonRun run = PoissonRun::start(scenario).value();
  REQUIRE(run.step(700).ok());
  PoissonRun fork = run.fork();
  while (const auto request = fork.next()) {
    std::optional<Channel> channel;
    for (int path = 0; !channel && path < request->paths(); ++path) channel = request->clear_fit(path);
    const absl::Status status = channel ? fork.place(*channel) : fork.reject();
    REQUIRE(status.ok());
  }
  CHECK(fork.metrics().poor_signal > 0);
  for (const std::string& isa : available_isas())
    CHECK(results_of(simulate_all(std::vector{scenario}, 1, {.isa = isa}).value()[0][0]) == results_of(fork.metrics()));
}

}  // namespace
}  // namespace eonsim
