// The five steps of TDRSA, and the calls that any allocator may make, on a triangle small enough to follow by hand.
#include <algorithm>
#include <array>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "eonsim/flows/allocation/tdrsa.h"
#include "eonsim/flows/allocation/tear_down.h"
#include "eonsim/flows/search/searcher.h"
#include "helpers.h"

namespace eonsim {
namespace {

using Held = std::vector<std::array<int, 4>>;  // path, first slice, width, Gb/s carried

constexpr int kNoStep = 0;

// Pair 0 → 1 of a triangle. Both paths carry 200 Gb/s on a transponder of 3 slices, and there is no guard.
class Triangle {
 public:
  Triangle(int lambda, int slices)
      : paths_(Graph(network_of({{0, 1, 100}, {0, 2, 100}, {2, 1, 100}})), {.count = lambda}),
        ledger_(paths_, Spectrum(6, slices, 0, kernels_for("auto"), 3)),
        due_(paths_.pairs()),
        searcher_(paths_, ledger_.spectrum(), kernels_for("auto"), due_) {}

  Connection open(int gbps) {
    ledger_.set_flow(1, 1000 * gbps);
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

  // Gives the pair a new rate, and returns the step of TDRSA that carried it, or kNoStep.
  int change(int gbps) {
    StepCounts counts;
    Connection pair = open(gbps);
    if (pair.missing() > 0) {
      make_tdrsa(&counts)->serve(pair);
    } else {
      lower_to_flow(ledger_, searcher_, 1);
    }
    const auto success = std::ranges::find(counts.successes, 1);
    if (success == counts.successes.end()) return kNoStep;
    return static_cast<int>(success - counts.successes.begin()) + 1;
  }

 private:
  PathSet paths_;
  Ledger ledger_;
  DuePairs due_;
  Searcher searcher_;
};

struct RateChange {
  int slices;
  Held before;
  int new_gbps;
  int step;
  Held after;
};

void check_step(const RateChange& change) {
  Triangle triangle(1, change.slices);
  triangle.hold(change.before);
  CHECK(triangle.change(change.new_gbps) == change.step);
  CHECK(triangle.held() == change.after);
}

TEST_CASE("step 1 adds to the oldest light-path with room for all of it") {
  check_step({.slices = 30,
              .before = {{0, 0, 3, 190}, {0, 3, 3, 100}, {0, 6, 3, 100}},
              .new_gbps = 440,
              .step = 1,
              .after = {{0, 0, 3, 190}, {0, 3, 3, 150}, {0, 6, 3, 100}}});
}

TEST_CASE("step 2 replaces all light-paths, and makes before it breaks") {
  check_step({.slices = 30, .before = {}, .new_gbps = 201, .step = 2, .after = {{0, 0, 6, 201}}});
  check_step({.slices = 30,
              .before = {{0, 0, 3, 200}, {0, 3, 3, 200}},
              .new_gbps = 450,
              .step = 2,
              .after = {{0, 6, 9, 450}}});
}

TEST_CASE("a pair without light-paths is rejected whole") {
  check_step({.slices = 5, .before = {}, .new_gbps = 201, .step = kNoStep, .after = {}});
}

TEST_CASE("step 3 replaces the newest light-path that it can, which then is the newest") {
  check_step({.slices = 12,
              .before = {{0, 0, 3, 200}, {0, 3, 3, 200}},
              .new_gbps = 450,
              .step = 3,
              .after = {{0, 0, 3, 200}, {0, 6, 6, 250}}});
  check_step({.slices = 15,
              .before = {{0, 0, 3, 200}, {0, 3, 6, 400}},
              .new_gbps = 650,
              .step = 3,
              .after = {{0, 3, 6, 400}, {0, 9, 6, 250}}});
}

TEST_CASE("step 4 fills spare capacity, oldest first") {
  check_step({.slices = 6,
              .before = {{0, 0, 3, 150}, {0, 3, 3, 150}},
              .new_gbps = 380,
              .step = 4,
              .after = {{0, 0, 3, 200}, {0, 3, 3, 180}}});
}

TEST_CASE("step 5 adds a light-path for the rest, and what was filled stays if it fails") {
  check_step(
      {.slices = 6, .before = {{0, 0, 3, 150}}, .new_gbps = 260, .step = 5, .after = {{0, 0, 3, 200}, {0, 3, 3, 60}}});
  check_step({.slices = 5, .before = {{0, 0, 3, 150}}, .new_gbps = 260, .step = kNoStep, .after = {{0, 0, 3, 200}}});
}

TEST_CASE("a fall comes from the newest light-path, and no channel shrinks") {
  check_step({.slices = 30,
              .before = {{0, 0, 6, 400}, {0, 6, 3, 100}},
              .new_gbps = 400,
              .step = kNoStep,
              .after = {{0, 0, 6, 400}}});
  check_step({.slices = 30,
              .before = {{0, 0, 6, 400}, {0, 6, 3, 100}},
              .new_gbps = 10,
              .step = kNoStep,
              .after = {{0, 0, 6, 10}}});
  check_step({.slices = 30, .before = {{0, 0, 6, 400}}, .new_gbps = 0, .step = kNoStep, .after = {}});
}

TEST_CASE("the second path is used when the direct link is full") {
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
