#include <eonsim/eonsim.h>

#include <cstdio>
#include <memory>
#include <vector>

// Moves the client with the most rejections to the DC with the fewest.
class Relieve final : public eonsim::Policy {
  std::vector<eonsim::Move> decide(const eonsim::Situation& now) const override {
    int client = -1;
    for (int node = 0; node < now.nodes(); ++node) {
      if (now.dc_of(node) >= 0 && (client < 0 || now.rejected(node) > now.rejected(client))) client = node;
    }
    if (client < 0) return {};
    int calmest = now.dc_of(client);
    for (const int dc : now.dcs()) {
      if (now.reaches(client, dc) && now.rejected(dc) < now.rejected(calmest)) calmest = dc;
    }
    return {{client, calmest}};
  }
};

int main() {
  eonsim::Scenario paper;
  paper.policy = "h/rand";
  eonsim::Scenario mine;
  mine.custom_policy = std::make_shared<Relieve>();
  mine.alpha = 200;

  const auto runs = eonsim::simulate_all({paper, mine}, 30);
  if (!runs.ok()) {
    std::fprintf(stderr, "%s\n", runs.status().ToString().c_str());
    return 1;
  }
  const eonsim::Estimate gain = eonsim::gain((*runs)[0], (*runs)[1], &eonsim::Metrics::bbp);
  std::printf("bbp gained over h/rand: %.2f ± %.2f points\n", 100 * gain.mean, 100 * *gain.ci);
}
