#include <eonsim/eonsim.h>

#include <cstdio>
#include <vector>

int main() {
  eonsim::PoissonScenario scenario;
  scenario.preset = "deeprmsa";
  scenario.erlang = 250;
  const auto runs = eonsim::simulate_all(std::vector{scenario}, 5).value();
  std::printf("%.5f\n", eonsim::estimate(runs[0], &eonsim::PoissonMetrics::blocking).mean);
}
