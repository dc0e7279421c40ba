// The public interface, as a user's program sees it.
#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "eonsim/eonsim.h"
#include "helpers.h"

namespace eonsim {
namespace {

TEST_CASE("an error keeps its kind on its way out of a run, whatever its words") {
  const auto kind_after_run = [](const auto& work) {
    try {
      with_run_context(3, work);
    } catch (const Error& error) {
      return std::optional(error.kind());
    }
    return std::optional<ErrorKind>();
  };
  CHECK(kind_after_run([] { refuse_flag("paths", "too many"); }) == ErrorKind::kBadInput);
  CHECK(kind_after_run([] { refuse_call("not allowed"); }) == ErrorKind::kIllegalCall);
  CHECK(kind_after_run([] { throw std::runtime_error("illegal channel"); }) == ErrorKind::kFailure);
}

Scenario small_scenario() {
  Scenario scenario;
  scenario.network = "nsfnet";
  scenario.paths = 3;
  scenario.dcs = 3;
  scenario.slices = 80;
  scenario.iterations = 60;
  scenario.t_start = 20;
  scenario.alpha = 20;
  return scenario;
}

void check_status(const absl::Status& status, absl::StatusCode code, const char* words) {
  CHECK(status.code() == code);
  CHECK_MESSAGE(status.ToString().find(words) != std::string::npos, status.ToString());
}

struct Scripted final : Policy {
  explicit Scripted(std::function<std::vector<Move>(const Situation&)> script) : script(std::move(script)) {}
  std::vector<Move> decide(const Situation& now) const override { return script(now); }
  std::function<std::vector<Move>(const Situation&)> script;
};

// Only a client has a DC's number in the assignment; the other nodes have −1.
int some_client(const Run& run) {
  const std::vector<int>& assignment = run.assignment();
  return static_cast<int>(std::ranges::max_element(assignment) - assignment.begin());
}

TEST_CASE("stepping, forking and running at once agree") {
  Scenario scenario = small_scenario();
  scenario.policy = "rb/rand";
  scenario.beta_r = 0;
  Run run = Run::start(scenario).value();
  REQUIRE(run.step(25).ok());
  Run twin = run.fork();
  Run other = run.fork();
  const int client = some_client(run);
  CHECK(other.relocate({client, run.dcs()[0]}).ok());
  check_status(other.relocate({client, client}), absl::StatusCode::kAborted, "hosts no DC");
  std::jthread([&] { twin.finish().IgnoreError(); }).join();
  CHECK(run.iteration() == 25);
  CHECK(run.finish().ok());
  CHECK(other.finish().ok());
  CHECK(run.finished());
  CHECK(results_of(run.metrics()) == results_of(*simulate(scenario)));
  CHECK(results_of(run.metrics()) == results_of(twin.metrics()));
  CHECK(run.metrics().bbp != other.metrics().bbp);
}

TEST_CASE("replication k uses seed + k") {
  Scenario scenario = small_scenario();
  const auto results = simulate_all(std::vector{scenario, scenario}, 3).value();
  scenario.seed += 2;
  CHECK(results_of(results[1][2]) == results_of(*simulate(scenario)));
  CHECK(results[0][0].bbp != results[0][1].bbp);
}

TEST_CASE("bad settings come back as a status that names them") {
  const auto invalid = [](const std::function<void(Scenario&)>& spoil, const char* words) {
    Scenario scenario = small_scenario();
    spoil(scenario);
    check_status(simulate(scenario).status(), absl::StatusCode::kInvalidArgument, words);
    check_status(Run::start(scenario).status(), absl::StatusCode::kInvalidArgument, words);
  };
  invalid([](Scenario& scenario) { scenario.load = NAN; }, "--load");
  invalid([](Scenario& scenario) { scenario.paths = 0; }, "--paths");
  invalid([](Scenario& scenario) { scenario.policy = "?"; }, "--policy");
  invalid([](Scenario& scenario) { scenario.network = "/no/such/file"; }, "--network");
  invalid([](Scenario& scenario) { scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, -5}})); },
          "link 0");
  check_status(simulate_all(std::vector{small_scenario()}, 0).status(), absl::StatusCode::kInvalidArgument,
               "replications");
  CHECK(load_network({})->nodes.size() == 28);
}

TEST_CASE("a custom policy is asked on schedule, and a custom forecaster sees the windows") {
  struct WindowLength final : Forecaster {
    bool forecast(std::span<const double> past, std::span<double> future) const override {
      std::ranges::fill(future, static_cast<double>(past.size()));
      return false;
    }
  };
  std::vector<std::pair<int, double>> seen;
  Scenario scenario = small_scenario();
  scenario.t_start = 21;
  scenario.custom_forecaster = std::make_shared<WindowLength>();
  scenario.custom_policy = std::make_shared<Scripted>([&](const Situation& now) {
    int client = 0;
    while (now.dc_of(client) < 0) ++client;
    seen.emplace_back(now.iteration(), now.forecast(client));
    return std::vector<Move>();
  });
  CHECK(simulate(scenario)->fallbacks == 2 * 11);
  CHECK(seen == std::vector<std::pair<int, double>>{{40, 39 * 20}, {60, 20 * 1}});
}

TEST_CASE("a plug-in's illegal call or exception ends the run with its reason") {
  struct Squatter final : CopyableAllocator<Squatter> {
    void serve(Connection& pair) override { pair.establish({0, 0, 4}, 1); }
  };
  Scenario scenario = small_scenario();
  scenario.custom_policy =
      std::make_shared<Scripted>([](const Situation& now) { return std::vector<Move>{{now.dcs()[0], now.dcs()[1]}}; });
  check_status(simulate(scenario).status(), absl::StatusCode::kAborted, "is not a client");
  scenario.custom_policy =
      std::make_shared<Scripted>([](const Situation&) -> std::vector<Move> { throw std::logic_error("mine"); });
  check_status(simulate_all(std::vector{scenario}, 4).status(), absl::StatusCode::kAborted, "mine");
  scenario.custom_allocator = std::make_shared<Squatter>();
  Run run = Run::start(scenario).value();
  check_status(run.step(), absl::StatusCode::kAborted, "not all free");
  check_status(run.step(), absl::StatusCode::kAborted, "not all free");
}

TEST_CASE("a custom heuristic can do what the built-in one does, and nothing illegal") {
  struct Shifted final : Heuristic {
    explicit Shifted(Channel error) : error(error) {}
    std::optional<Channel> place(const Request& request) const override {
      for (int path = 0; path < request.paths(); ++path) {
        if (const auto fit = request.first_fit(path, request.needs(path)))
          return Channel{path, fit->first + error.first, fit->width + error.width};
      }
      return std::nullopt;
    }
    Channel error;
  };
  std::vector<PoissonScenario> scenarios(2);
  for (PoissonScenario& scenario : scenarios) {
    scenario.preset = "deeprmsa";
    scenario.requests = 2000;
  }
  scenarios[1].custom_heuristic = std::make_shared<Shifted>(Channel{});
  const auto results = simulate_all(scenarios, 2).value();
  CHECK(results[0][0].blocking > 0);
  CHECK(gain(results[0], results[1], &PoissonMetrics::blocking).mean == 0);
  for (const Channel error : {Channel{0, -1, 0}, Channel{0, 0, -1}}) {
    scenarios[1].custom_heuristic = std::make_shared<Shifted>(error);
    check_status(simulate_all(scenarios, 1).status(), absl::StatusCode::kAborted, "illegal channel");
  }
}

TEST_CASE("the preset chooses the network, unless the scenario does") {
  PoissonScenario unnamed;
  unnamed.preset = "deeprmsa";
  unnamed.requests = 2000;
  std::vector scenarios(3, unnamed);
  scenarios[1].network = "nsfnet";
  scenarios[2].network = "euro28";
  const auto runs = simulate_all(scenarios, 1).value();
  CHECK(runs[0][0].blocking == runs[1][0].blocking);
  CHECK(runs[0][0].blocking != runs[2][0].blocking);
  CHECK(load_network(unnamed)->nodes.size() == 14);
  CHECK(Scenario().network == "euro28");
}

TEST_CASE("what cannot be estimated is no number, and a run that has ended takes no move") {
  CHECK(std::isnan(estimate(std::vector<Metrics>(), &Metrics::bbp).mean));
  CHECK(std::isnan(gain(std::vector<Metrics>(3), std::vector<Metrics>(5), &Metrics::bbp).mean));
  Run run = Run::start(small_scenario()).value();
  REQUIRE(run.finish().ok());
  const int client = some_client(run);
  check_status(run.relocate({client, run.dcs()[0]}), absl::StatusCode::kAborted, "ended");
  CHECK(run.metrics().relocations == 0);
}

TEST_CASE("a plug-in's exception names its scenario and seed") {
  std::vector scenarios(3, small_scenario());
  for (Scenario& scenario : scenarios) scenario.seed = 40;
  scenarios[2].custom_policy =
      std::make_shared<Scripted>([](const Situation&) -> std::vector<Move> { throw std::logic_error("mine"); });
  check_status(simulate_all(scenarios, 1).status(), absl::StatusCode::kAborted, "scenario 2, seed 40: mine");
  check_status(Run::start(scenarios[2])->finish(), absl::StatusCode::kAborted, "seed 40: mine");
}

TEST_CASE("the default number of DCs fits a small network, with a notice") {
  Scenario scenario;
  scenario.custom_network = std::make_shared<Network>(network_of({{0, 1, 5}, {1, 2, 5}, {2, 3, 5}}));
  std::string said;
  CHECK(Run::start(scenario, {.notify = [&](const std::string& notice) { said += notice; }})->dcs().size() == 2);
  CHECK(said.find("--dcs") != std::string::npos);
}

}  // namespace
}  // namespace eonsim
