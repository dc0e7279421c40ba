#include <eonsim/eonsim.h>

#include <cstdio>
#include <memory>
#include <optional>

// Fills spare capacity, then adds a channel on the path whose links are the least crowded.
class Frugal final : public eonsim::CopyableAllocator<Frugal> {
  void serve(eonsim::Connection& pair) override {
    // search() remembers its failures, so it is the cheapest way to learn that nothing fits.
    if (pair.fill() || !pair.search(pair.missing())) return;
    eonsim::Channel best;
    double least = 1e300;
    for (int path = 0; path < pair.paths(); ++path) {
      const int width = pair.width(path, pair.missing());
      double cost = 0;
      for (const eonsim::LinkId link : pair.links(path)) cost += width / (1.0 + pair.free_slices(link));
      if (const auto channel = cost < least ? pair.first_fit(path, width) : std::nullopt) {
        best = *channel;
        least = cost;
      }
    }
    pair.establish(best, pair.missing());
  }
};

int main() {
  const eonsim::Scenario paper;
  eonsim::Scenario mine;
  mine.custom_allocator = std::make_shared<Frugal>();

  const auto runs = eonsim::simulate_all({paper, mine}, 30);
  if (!runs.ok()) {
    std::fprintf(stderr, "%s\n", runs.status().ToString().c_str());
    return 1;
  }
  const eonsim::Estimate gain = eonsim::gain((*runs)[0], (*runs)[1], &eonsim::Metrics::unserved);
  std::printf("unserved gained over TDRSA: %.2f ± %.2f points\n", 100 * gain.mean, 100 * *gain.ci);
}
