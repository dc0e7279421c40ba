// The public interface of the request model, as a user's program sees it.
#include <bit>
#include <bitset>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/eonsim.h"
#include "helpers.h"

namespace eonsim {
namespace {

PoissonScenario short_benchmark() {
  PoissonScenario scenario;
  scenario.preset = "deeprmsa";
  scenario.erlang = 400;
  scenario.warm_up = 300;
  scenario.requests = 1500;
  return scenario;
}

PoissonMetrics at_once(const PoissonScenario& scenario) { return simulate_all(std::vector{scenario}, 1).value()[0][0]; }

std::optional<Channel> lowest_gap(const Request& request) {
  for (int path = 0; path < request.paths(); ++path) {
    for (const Gap gap : request.gaps(path)) {
      if (gap.width >= request.needs(path)) return Channel{path, gap.first, request.needs(path)};
    }
  }
  return std::nullopt;
}

TEST_CASE("placing by hand, stepping, forking and running at once agree") {
  const Scratch scratch;
  PoissonScenario replayed = short_benchmark();
  std::string rows = "time,from,to,holding,gbps\n";
  for (int k = 0; k < 1500; ++k) rows += cat(k, ',', 1 + k % 7, ',', 8 + k % 5, ',', k % 900, ",100\n");
  replayed.replay = scratch.file("replay", rows);
  for (const PoissonScenario& scenario : {short_benchmark(), replayed}) {
    PoissonRun run = PoissonRun::start(scenario).value();
    REQUIRE(run.step(700).ok());
    CHECK(run.next()->number() == 700);
    PoissonRun twin = run.fork();
    PoissonRun other = run.fork();
    CHECK(run.place({0, -1, 3}).code() == absl::StatusCode::kAborted);
    while (const auto request = run.next()) {
      const auto channel = lowest_gap(*request);
      const absl::Status status = channel ? run.place(*channel) : run.reject();
      REQUIRE(status.ok());
    }
    CHECK(!run.reject().ok());
    while (!lowest_gap(*other.next())) REQUIRE(other.step().ok());
    CHECK(other.reject().ok());
    CHECK(other.finish().ok());
    CHECK(twin.finish().ok());
    CHECK(twin.finished());
    CHECK(run.metrics().blocking > 0);
    CHECK(results_of(run.metrics()) == results_of(at_once(scenario)));
    CHECK(results_of(twin.metrics()) == results_of(run.metrics()));
    CHECK(other.metrics().declined == 1 / other.metrics().requests);
  }
}

TEST_CASE("bits and gaps say what the slices say") {
  for (const int slices : {64, 100, 128, 321}) {
    PoissonScenario scenario = short_benchmark();
    scenario.slices = slices;
    PoissonRun run = PoissonRun::start(scenario).value();
    REQUIRE(run.step(900).ok());
    const Request request = *run.next();
    for (int to = 1; to < request.nodes(); ++to) {
      const Routes routes = request.routes(0, to);
      const FreeSlices free = routes.gaps(1);
      std::vector<bool> in_gap(slices);
      int past = -1;
      for (const Gap gap : free) {
        REQUIRE(gap.first > past);
        past = gap.first + gap.width;
        for (int slice = gap.first; slice < past; ++slice) in_gap.at(slice) = true;
      }
      for (int slice = 0; slice < slices; ++slice) {
        REQUIRE(in_gap[slice] == routes.is_free({1, slice, 1}));
        const std::bitset<64> word = free.bits()[slice / 64];
        REQUIRE(in_gap[slice] == word[slice % 64]);
      }
      int count = 0;
      for (const std::uint64_t word : routes.link_bits(routes.links(0)[0])) count += std::popcount(word);
      CHECK(count == routes.free_slices(routes.links(0)[0]));
    }
    CHECK(request.gbps() >= 25);
    CHECK(request.gbps() <= 100);
    CHECK(request.time() == near(900, 0.2));
    CHECK(request.random(0) != request.random(1));
    CHECK(request.random(0) == run.fork().next()->random(0));
  }
}

// It knows what it holds only from its own choices and from departures, and throws if that is ever wrong.
class Bookkeeper final : public CopyableHeuristic<Bookkeeper> {
  std::optional<Channel> place(const Request& request) override {
    int free = 0;
    for (int link = 0; link < request.directed_links(); ++link) free += request.free_slices(link);
    if (free + used_ != request.directed_links() * request.slices() || request.time() < time_)
      throw std::logic_error("lost count");
    const auto channel = lowest_gap(request);
    if (channel) {
      const int slices = channel->width * static_cast<int>(request.links(channel->path).size());
      held_[request.number()] = slices;
      used_ += slices;
    }
    return channel;
  }

  void departed(const Departure& gone) override {
    const int slices = gone.channel.width * static_cast<int>(gone.routes.links(gone.channel.path).size());
    if (held_.at(gone.number) != slices || gone.time < time_ || !gone.routes.is_free(gone.channel))
      throw std::logic_error("wrong departure");
    time_ = gone.time;
    used_ -= slices;
  }

  std::map<std::int64_t, int> held_;
  int used_ = 0;
  double time_ = 0;
};

TEST_CASE("a heuristic with state has its own copy in each run and fork, and hears of each departure") {
  REQUIRE(add_plugin("bookkeeper", std::make_shared<Bookkeeper>()).ok());
  for (const char* name : {"bookkeeper", "first-fit", "a,b", ""})
    CHECK(!add_plugin(name, std::make_shared<Bookkeeper>()).ok());
  std::vector scenarios(3, short_benchmark());
  scenarios[1].custom_stateful_heuristic = std::make_shared<Bookkeeper>();
  scenarios[2].heuristic = "bookkeeper";
  const auto runs = simulate_all(scenarios, 2).value();
  for (const int k : {1, 2}) CHECK(results_of(runs[k][1]) == results_of(runs[0][1]));
  PoissonRun run = PoissonRun::start(scenarios[2]).value();
  REQUIRE(run.step(800).ok());
  CHECK(run.fork().finish().ok());
  CHECK(run.finish().ok());
}

}  // namespace
}  // namespace eonsim
