#include <eonsim/eonsim.h>

#include <cstdio>
#include <vector>

// value() and this end the program on an error; a real one would report the status.
void must(const absl::Status& status) {
  if (!status.ok()) std::abort();
}

int main() {
  eonsim::Scenario scenario;
  scenario.network = "us26";
  std::printf("%zu nodes\n", eonsim::load_network(scenario).value().nodes.size());

  eonsim::Run run = eonsim::Run::start(scenario).value();
  must(run.step(1000));
  eonsim::Run fork = run.fork();
  int client = 0;
  while (fork.assignment()[client] < 0) ++client;
  must(fork.relocate({client, fork.dcs().back()}));
  must(run.finish());
  must(fork.finish());
  std::printf("bbp %.4f, and %.4f after a move\n", run.metrics().bbp, fork.metrics().bbp);

  eonsim::PoissonScenario requests;
  requests.network = "nsfnet";
  requests.preset = "deeprmsa";
  const auto runs = eonsim::simulate_all(std::vector{requests}, 5).value();
  std::printf("blocking %.4f\n", eonsim::estimate(runs[0], &eonsim::PoissonMetrics::blocking).mean);
}
