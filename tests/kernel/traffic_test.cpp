// The paper's sine traffic: its random numbers, its recurrence against the formulas, and its total.
#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "eonsim/flows/traffic/recorded_traffic.h"
#include "eonsim/flows/traffic/sine_traffic.h"
#include "eonsim/setup/flow_world.h"
#include "eonsim/setup/setup.h"
#include "helpers.h"
#include "reference/naive_traffic.h"

namespace eonsim {
namespace {

int wrong_flows(const Scenario& scenario, const std::string& isa, const std::vector<int>& times) {
  const FlowWorld world = make_world(Setup(isa), scenario);
  const naive::Flows expected(scenario, world);
  const FrameLayout& layout = world.traffic->layout();
  Aligned<Mbps> frame(layout.size);
  const auto cursor = world.traffic->cursor();
  int wrong = 0;
  for (const int t : times) {
    cursor->read(t, frame);
    for (int i = 0; i < layout.nodes; ++i) {
      if (frame[layout.up(i)] != expected.up(t, i) || frame[layout.down(i)] != expected.down(t, i)) ++wrong;
      for (int j = 0; j < layout.nodes; ++j) wrong += frame[i * layout.nodes + j] != expected.fixed(t, i, j) ? 1 : 0;
    }
  }
  return wrong;
}

TEST_CASE("mix is SplitMix64") {
  CHECK(mix(0) == 0xe220a8397b1dcdafU);
  CHECK(Random(7, Stream::kUpPhase)(3) == static_cast<double>(mix(mix(mix(7) ^ 2) ^ 3) >> 11) / 0x1p53);
}

TEST_CASE("both generators round every flow as the formulas do, in any order of reading") {
  Dice dice(5);
  for (int round = 0; round < 8; ++round) {
    Scenario scenario = random_scenario(dice);
    scenario.iterations = 2200;
    if (round < 2) scenario.resolution = 0.001;
    std::vector<int> times(2200);
    std::iota(times.begin(), times.end(), 1);
    for (int jump = 0; jump < 20; ++jump) times.push_back(dice.between(1, 2200));
    for (const std::string& isa : available_isas()) CHECK(wrong_flows(scenario, isa, times) == 0);
  }
}

TEST_CASE("single precision rounds as the formulas do, for the highest waves and late in a long run") {
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 300}, {1, 2, 7}, {2, 3, 1100}, {3, 0, 450}}));
  scenario.dcs = 2;
  scenario.iterations = 90'000;
  scenario.load = 15;
  scenario = with_defaults(scenario);
  const auto traffic = make_traffic(Setup(), traffic_spec_of(scenario));
  REQUIRE(traffic->unit().has_value());
  CHECK(traffic->peak() / *traffic->unit() > kMostUnits / 2);
  std::vector<int> times(70'000);
  std::iota(times.begin(), times.end(), 20'001);
  for (const std::string& isa : available_isas()) CHECK(wrong_flows(scenario, isa, times) == 0);
}

TEST_CASE("what is written into a lent frame stays there for one more frame, and shows in no other") {
  Dice dice(8);
  Scenario scenario;
  // The last of 49 pairs has no traffic, and is alone in its group of waves.
  constexpr int kPairs = 7 * 7;
  scenario.custom_network = std::make_shared<Network>(random_network(dice, 7, 10));
  scenario.dcs = 2;
  scenario.load = 2;
  const auto traffic = make_traffic(Setup(), traffic_spec_of(with_defaults(scenario)));
  const auto lender = traffic->unit_cursor();
  const auto reader = traffic->unit_cursor();
  std::array rooms = {Aligned<Units>(traffic->layout().size), Aligned<Units>(traffic->layout().size)};
  std::span<Units> before;
  for (int t = 1; t <= 50; ++t) {
    const std::span<Units> lent(lender->lend_units(t, rooms[t % 2]), kPairs);
    CHECK(std::ranges::equal(lent, reader->read_units(t).first(kPairs)));
    CHECK(std::ranges::count(before, 99) == std::ssize(before));
    std::ranges::fill(lent, 99);
    before = lent;
  }
}

TEST_CASE("recorded flows are rounded to the same units as to Mb/s") {
  const auto recording = std::make_shared<Recording>();
  recording->flows = {{.mbps = 2500, .step = 0, .from = 0, .to = 1},
                      {.mbps = 7499, .step = 0, .from = 1, .to = Recording::kCloud},
                      {.mbps = 16'000'000, .step = 1, .from = 1, .to = 0}};
  recording->first_flow_of_step = {0, 2, 3};
  recording->step_of_iteration = {0, 1};
  const RecordedTraffic traffic(recording, /*is_dc=*/{true, false}, /*iterations=*/2, std::nullopt,
                                /*resolution=*/1000);
  REQUIRE(traffic.unit() == 1000);
  const auto in_units = traffic.unit_cursor();
  CHECK(in_units->read_units(1)[1] == 3);
  CHECK(in_units->read_units(1)[traffic.layout().up(1)] == 7);
  CHECK(in_units->read_units(2)[2] == 16'000);
  Aligned<Mbps> from_units(traffic.layout().size);
  Aligned<Mbps> direct(traffic.layout().size);
  for (const int t : {1, 2}) {
    in_units->read(t, from_units);
    traffic.cursor()->read(t, direct);
    CHECK(from_units == direct);
  }
}

TEST_CASE("the closed form of a wave's sum holds at and near whole turns") {
  for (const double turns : {0.0, 1.0, 2.0, 1 + 1e-12, 0.5, 1e-7, 0.37}) {
    const Wave wave = {2, 2 * std::numbers::pi * turns, 0.4};
    double sum = 0;
    for (int t = 1; t <= 500; ++t) sum += wave.at(t);
    CHECK(wave.sum(500) == near(sum));
  }
}

TEST_CASE("Euro28's flows add up to the load, and 1.4% of them are service traffic") {
  const Setup setup;
  const Scenario scenario = with_defaults(Scenario());
  const auto traffic = make_traffic(setup, traffic_spec_of(scenario));
  Aligned<Mbps> frame(traffic->layout().size);
  const auto cursor = traffic->cursor();
  double all = 0;
  double service = 0;
  for (int t = 1; t <= 3000; ++t) {
    cursor->read(t, frame);
    all = std::accumulate(&frame[0], &frame[traffic->layout().between_dcs()], all);
    service = std::accumulate(&frame[traffic->layout().pairs], &frame[traffic->layout().between_dcs()], service);
  }
  CHECK(all / 3000 == near(55e6, 1e-3));
  CHECK(service / all == near(0.014, 0.05));
}

}  // namespace
}  // namespace eonsim
