// Seeded inputs for property tests and benchmarks. They are the same with every standard library.
#pragma once

#include <cstdint>
#include <tuple>

#include "eonsim/scenario.h"
#include "eonsim/support/random.h"

namespace eonsim {

// A stream of random draws. Draw at most once among the arguments of a call, as compilers differ in their order.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : random_(seed, Stream::kShuffle) {}

  double real() { return random_(index_++); }
  // Both ends included.
  int between(int least, int most) { return least + random_.below(most - least + 1, index_++); }
  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[between(0, static_cast<int>(items.size()) - 1)];
  }

 private:
  Random random_;
  std::uint64_t index_ = 0;
};

// Nodes are named by their numbers, and lengths are in km.
Network network_of(std::initializer_list<std::tuple<int, int, double>> links);
// Connected, with parallel links and many paths of equal length.
Network random_network(Dice& dice, int nodes, int links);
// Small and crowded, with any of the paper's policies on perfect forecasts. Its defaults are filled in.
Scenario random_scenario(Dice& dice);

}  // namespace eonsim
