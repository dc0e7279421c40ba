// Admission rules, alone and together with each other and with protection.
#include <algorithm>

#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"
#include "reference/naive_signals.h"

namespace eonsim {
namespace {

// The rule that docs/internals/architecture.md has as its example.
class HopLimit final : public AdmissionRule {
 public:
  explicit HopLimit(int most_hops) : most_hops_(most_hops) {}
  std::unique_ptr<AdmissionRule> clone() const override { return std::make_unique<HopLimit>(*this); }
  Ruling judge(const Proposal& proposal) override {
    return std::ssize(proposal.channel.links) <= most_hops_ ? Ruling::kAdmitted : Ruling::kPathRuledOut;
  }
  Outcome cause() const override { return Outcome::kNoPath; }

 private:
  int most_hops_;
};

// The working channels of the live connections, and their backups.
std::vector<Placement> lit_channels(const RequestRun& run) {
  const ConnectionTable& connections = run.plane().connections();
  std::vector<Placement> channels;
  for (const Slot slot : connections.live(run.time())) {
    channels.push_back(connections[slot]);
    if (const Backups* backups = run.plane().admission()->backups())
      channels.push_back(backups->of_request(connections.number(slot)));
  }
  return channels;
}

TEST_CASE("a rule of one's own holds for working channels and backups, under any heuristic and physics") {
  constexpr int kMostHops = 3;
  for (const char* heuristic : {"first-fit", "lowest-slice", "adaptive"}) {
    for (const auto& [protection, physics] : {std::pair("none", "reach"), {"shared", "reach"}, {"dedicated", "live"}}) {
      PoissonScenario scenario;
      scenario.preset = "deeprmsa";
      scenario.heuristic = heuristic;
      scenario.protection = protection;
      scenario.physics = physics;
      scenario.warm_up = 0;
      auto world = std::make_shared<RequestWorld>(*make_world(Setup(), with_defaults(scenario)));
      world->admission_rules.push_back(std::make_shared<HopLimit>(kMostHops));
      RequestRun run(world);
      run.advance(400);
      std::ptrdiff_t longest = 0;
      for (const Placement& channel : lit_channels(run))
        longest = std::max(longest, std::ssize(run.paths().links(channel.path)));
      CHECK(longest == kMostHops);
      CHECK(run.metrics().no_path > 0);
    }
  }
}

// The least that any lit channel has above its format's threshold, in dB, by the naive formulas.
double least_headroom_db(const RequestRun& run) {
  std::vector<Placement> channels = lit_channels(run);
  const std::vector<int>& width_of_format = run.world().demands.widths;
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < channels.size(); ++k) {
    std::ranges::rotate(channels, channels.begin() + 1);
    const auto format = std::ranges::find(width_of_format, channels.back().width) - width_of_format.begin();
    least = std::min(least, -to_db(naive::noise(run.world(), channels)) - run.paths().formats.at(format).snr_db);
  }
  return least;
}

TEST_CASE("under live physics a dedicated backup is lit, and no channel falls below its threshold") {
  struct Case {
    int cores;
    int slices;
    std::optional<double> coupling = {};
  };
  for (const Case& fibre : {Case{.cores = 1, .slices = 60}, Case{.cores = 7, .slices = 16, .coupling = 3e-9}}) {
    PoissonScenario scenario;
    scenario.preset = "deeprmsa";
    scenario.physics = "live";
    scenario.protection = "dedicated";
    scenario.rates = "150";  // at this rate, each format has a width of its own
    scenario.margin = 0.3;
    scenario.launch_power = -3;
    scenario.cores = fibre.cores;
    scenario.slices = fibre.slices;
    scenario.coupling = fibre.coupling;
    scenario.erlang = 80;
    scenario.failure_rate = 2000;
    scenario.warm_up = 0;
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    double least = HUGE_VAL;
    for (int audit = 0; audit < 8; ++audit) {
      run.advance(300);
      least = std::min(least, least_headroom_db(run));
    }
    // Some channel comes close to its threshold, so the limits are what holds the noise down.
    CHECK(least > -0.001);
    CHECK(least < 0.1);
    CHECK(run.metrics().poor_signal > 0);
    CHECK(run.metrics().overbuild > 1);
  }
}

TEST_CASE("a request is lost to noise if only its backup would be too noisy") {
  // Nodes 0 and 1 lie close together, and the only other way between them is very long.
  PoissonScenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 100}, {1, 2, 3000}, {2, 0, 3000}}));
  const Scratch scratch;
  scenario.replay = scratch.file("one.csv", "time,from,to,holding,gbps\n0,0,1,1,50\n");
  scenario.physics = "live";
  scenario.launch_power = 3;  // so high that the long path drowns in its own interference
  const auto poor_signal_with = [&](const char* protection) {
    scenario.protection = protection;
    RequestRun run(make_world(Setup(), with_defaults(scenario)));
    run.advance();
    return run.metrics().poor_signal;
  };
  CHECK(poor_signal_with("none") == 0);
  CHECK(poor_signal_with("dedicated") == 1);
}

}  // namespace
}  // namespace eonsim
