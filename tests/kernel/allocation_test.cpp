#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "eonsim/flows/allocation/ledger.h"
#include "eonsim/flows/allocation/tdrsa.h"
#include "eonsim/spectrum/searcher.h"
#include "helpers.h"

namespace eonsim {
namespace {

using Held = std::vector<std::array<int, 4>>;  // path, first slice, width, Gb/s carried

// Pair 0 → 1 of a triangle. Both paths carry 200 Gb/s on a transponder of 3 slices, and there is no guard.
class Triangle {
 public:
  Triangle(int lambda, int slices)
      : paths_(Graph(network_of({{0, 1, 100}, {0, 2, 100}, {2, 1, 100}})), {.count = lambda}),
        ledger_(paths_, Spectrum(6, slices, 0, kernels_for("auto"), 3)),
        searcher_(paths_) {
    searcher_.follow(ledger_.spectrum());
  }

  Connection open(int gbps) {
    ledger_.frame()[1] = 1000 * gbps;
    return {ledger_, searcher_, 1};
  }

  void hold(const Held& lightpaths) {
    for (const auto& [path, first, width, gbps] : lightpaths)
      open(ledger_.carried(1) / 1000 + gbps).establish({path, first, width}, 1000 * gbps);
  }

  Held held() {
    Held all;
    const Connection pair(ledger_, searcher_, 1);
    for (const auto& [channel, capacity, carried] : pair.lightpaths())
      all.push_back({channel.path, channel.first, channel.width, carried / 1000});
    return all;
  }

  // Returns the step that succeeded, or 0.
  int change(int gbps) {
    StepCounts counts;
    Connection pair = open(gbps);
    pair.missing() > 0 ? make_tdrsa(&counts)->serve(pair) : ledger_.lower(1);
    return static_cast<int>(std::ranges::find(counts.successes, 1) - counts.successes.begin() + 1) % 6;
  }

 private:
  PathSet paths_;
  Ledger ledger_;
  Searcher searcher_;
};

void check_step(int slices, const Held& before, int gbps, int step, const Held& after) {
  Triangle triangle(1, slices);
  triangle.hold(before);
  CHECK(triangle.change(gbps) == step);
  CHECK(triangle.held() == after);
}

TEST_CASE("step 1 adds to the oldest light-path with room for all of it") {
  check_step(30, {{0, 0, 3, 190}, {0, 3, 3, 100}, {0, 6, 3, 100}}, 440, 1,
             {{0, 0, 3, 190}, {0, 3, 3, 150}, {0, 6, 3, 100}});
}

TEST_CASE("step 2 replaces all light-paths, and makes before it breaks") {
  check_step(30, {}, 201, 2, {{0, 0, 6, 201}});
  check_step(30, {{0, 0, 3, 200}, {0, 3, 3, 200}}, 450, 2, {{0, 6, 9, 450}});
}

TEST_CASE("a pair without light-paths is rejected whole") { check_step(5, {}, 201, 0, {}); }

TEST_CASE("step 3 replaces the newest light-path that it can, which then is the newest") {
  check_step(12, {{0, 0, 3, 200}, {0, 3, 3, 200}}, 450, 3, {{0, 0, 3, 200}, {0, 6, 6, 250}});
  check_step(15, {{0, 0, 3, 200}, {0, 3, 6, 400}}, 650, 3, {{0, 3, 6, 400}, {0, 9, 6, 250}});
}

TEST_CASE("step 4 fills spare capacity, oldest first") {
  check_step(6, {{0, 0, 3, 150}, {0, 3, 3, 150}}, 380, 4, {{0, 0, 3, 200}, {0, 3, 3, 180}});
}

TEST_CASE("step 5 adds a light-path for the rest, and what was filled stays if it fails") {
  check_step(6, {{0, 0, 3, 150}}, 260, 5, {{0, 0, 3, 200}, {0, 3, 3, 60}});
  check_step(5, {{0, 0, 3, 150}}, 260, 0, {{0, 0, 3, 200}});
}

TEST_CASE("a fall comes from the newest light-path, and no channel shrinks") {
  check_step(30, {{0, 0, 6, 400}, {0, 6, 3, 100}}, 400, 0, {{0, 0, 6, 400}});
  check_step(30, {{0, 0, 6, 400}, {0, 6, 3, 100}}, 10, 0, {{0, 0, 6, 10}});
  check_step(30, {{0, 0, 6, 400}}, 0, 0, {});
}

TEST_CASE("the detour is used when the direct link is full") {
  Triangle triangle(2, 6);
  triangle.hold({{0, 0, 6, 300}});
  CHECK(triangle.change(450) == 5);
  CHECK(triangle.held() == Held{{0, 0, 6, 400}, {1, 0, 3, 50}});
}

TEST_CASE("a channel that a search found can be taken only once") {
  Triangle triangle(1, 12);
  Connection pair = triangle.open(100);
  const Channel found = *pair.search(1);
  pair.establish(found, 1);
  check_refusal<std::runtime_error>([&] { pair.establish(found, 1); }, {"not all free"});
}

TEST_CASE("an illegal call says why, and changes nothing") {
  Triangle triangle(2, 12);
  triangle.hold({{0, 3, 3, 100}, {0, 6, 3, 100}});
  const auto illegal = [&](const std::function<void(Connection&)>& call, std::string_view why) {
    check_refusal<std::runtime_error>(
        [&] {
          Connection pair = triangle.open(500);
          call(pair);
        },
        {"illegal", why});
    CHECK(triangle.held() == Held{{0, 3, 3, 100}, {0, 6, 3, 100}});
  };
  illegal([](Connection& pair) { pair.establish({0, 2, 3}, 1); }, "not all free");
  illegal([](Connection& pair) { pair.establish({0, 10, 3}, 1); }, "band");
  illegal([](Connection& pair) { pair.establish({0, -1, 3}, 1); }, "band");
  illegal([](Connection& pair) { pair.establish({0, INT32_MAX, INT32_MAX}, 1); }, "band");
  illegal([](Connection& pair) { pair.establish({2, 0, 3}, 1); }, "2 candidates");
  illegal([](Connection& pair) { pair.establish({1, 0, 3}, 200'001); }, "carry 1 to 200000");
  illegal([](Connection& pair) { pair.establish({1, 0, 9}, 300'001); }, "missing");
  illegal([](Connection& pair) { pair.replace(2, {1, 0, 3}, 0); }, "light-path");
  illegal([](Connection& pair) { pair.replace(0, {0, 0, 6}, 0); }, "not all free");
  illegal([](Connection& pair) { pair.replace_all({1, 0, 6}); }, "carry");
  illegal([](Connection& pair) { pair.resize(0, {0, 3, 6}); }, "not all free");
  illegal([](Connection& pair) { pair.resize(0, {0, 2, 3}); }, "resize");
  illegal([](Connection& pair) { pair.resize(0, {0, 3, 2}); }, "carry");
  illegal([](Connection& pair) { pair.resize(0, {0, 3, INT32_MIN}); }, "channel");
  illegal([](Connection& pair) { pair.search(0); }, "rate");
  illegal([](Connection& pair) { pair.first_fit(0, 0); }, "width");
}

}  // namespace
}  // namespace eonsim
