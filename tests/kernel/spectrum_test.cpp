// The search for free slices, and the searcher's memory of failures, against a search slice by slice.
#include <algorithm>
#include <array>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "eonsim/flows/search/searcher.h"
#include "helpers.h"
#include "reference/naive_network.h"

namespace eonsim {
namespace {

// First-fit on one link, on which only these slices are free.
int fit_in_gap(const std::string& isa, int slices, int first, int count, int width) {
  static constexpr std::array<LinkId, 1> kLink = {0};
  Spectrum spectrum(1, slices, 0, kernels_for(isa));
  spectrum.occupy(kLink, 0, slices);
  spectrum.release(kLink, first, count);
  return spectrum.first_fit(kLink, width);
}

TEST_CASE("first-fit finds a gap of just the width, wherever it lies") {
  for (const std::string& isa : available_isas()) {
    CAPTURE(isa);
    CHECK(fit_in_gap(isa, 8, 0, 8, 8) == 0);
    CHECK(fit_in_gap(isa, 8, 0, 8, 9) == -1);
    CHECK(fit_in_gap(isa, 320, 60, 8, 8) == 60);
    for (const int slices : {1, 100, 320, 321, 512, 513, 1024, 1025, 4096}) {
      for (const int width : {1, 8, 64, 65, 129, slices}) {
        if (width > slices) continue;
        for (const int first : {0, (slices - width) / 2, slices - width}) {
          CHECK(fit_in_gap(isa, slices, first, width, width) == first);
          CHECK(fit_in_gap(isa, slices, first, width, width + 1) == -1);
        }
      }
    }
  }
}

TEST_CASE("every instruction set fits as the slice-by-slice search does") {
  const std::vector<naive::Path> routes = {{0}, {1, 2}, {3, 0, 2}, {0, 1, 2, 3}};
  for (const std::string& isa : available_isas()) {
    Dice dice(2);
    for (const int slices :
         {1, 2, 63, 64, 65, 128, 129, 200, 256, 257, 320, 385, 512, 513, 700, 800, 1024, 1100, 4096}) {
      CAPTURE(isa);
      CAPTURE(slices);
      Spectrum spectrum(4, slices, 0, kernels_for(isa), dice.between(0, 4));
      naive::SliceTable table(4, slices);
      for (int round = 0; round < 50; ++round) {
        const naive::Path& links = routes[dice.between(0, 3)];
        const int width = dice.between(1, dice.pick({4, 70, slices + 1}));
        const int first = dice.between(-1, slices);
        REQUIRE(spectrum.first_fit(links, width) == table.first_fit(links, width));
        REQUIRE(spectrum.last_fit(links, width) == table.last_fit(links, width));
        REQUIRE(spectrum.best_fit(links, width) == table.best_fit(links, width));
        REQUIRE(spectrum.is_free(links, first, width) == table.is_free(links, first, width));
        if (!table.is_free(links, first, width)) continue;
        spectrum.occupy(links, first, width);
        table.occupy(links, first, width);
      }
    }
  }
}

// How many channels leave after the n-th failed search. Now and then it is more than the searcher remembers.
int releases_after_failure(int n) {
  if (n % 120 == 0) return 70;
  return n % 4 == 0 ? 1 : 0;
}

// The first candidate with room, by a search slice by slice. Its path is an index into all paths, or −1.
Channel naive_search(const PathSet& paths, const naive::SliceTable& table, int pair, Mbps rate, int guard) {
  const int first_path = static_cast<int>(paths.first_path_of_pair[pair]);
  for (int path = first_path; path < first_path + paths.count(pair); ++path) {
    const int width = paths.modulation(path).width(rate, guard);
    const int first = table.first_fit(paths.links(path), width);
    if (first >= 0) return {path, first, width};
  }
  return {.path = -1};
}

// Fills the network, and keeps it nearly full while channels come and go.
void churn(const std::string& isa, const PathSet& paths, int slices, Dice dice) {
  const int guard = dice.between(0, 2);
  Spectrum spectrum(paths.directed_links, slices, guard, kernels_for(isa), paths.narrowest_channel(guard));
  naive::SliceTable table(paths.directed_links, slices);
  Searcher searcher(paths);
  searcher.follow(spectrum);
  std::vector<Channel> held;
  int failures = 0;
  int hopeless = 0;
  for (int round = 0; round < 800; ++round) {
    const int from = dice.between(0, 2);
    const int to = paths.nodes - dice.between(1, 2);
    const int pair = from * paths.nodes + to;
    const Mbps rate = dice.between(1, dice.pick({100'000, 8'000 * slices}));
    const Channel expected = naive_search(paths, table, pair, rate, guard);
    const int first_path = static_cast<int>(paths.first_path_of_pair[pair]);
    if (expected.path >= 0) REQUIRE(!searcher.is_hopeless(pair, rate));
    if (searcher.is_hopeless(pair, rate)) ++hopeless;
    const auto found = searcher.search(pair, rate);
    if (!found) searcher.watch(pair);
    REQUIRE(found.has_value() == (expected.path >= 0));
    if (found) {
      REQUIRE(first_path + found->path == expected.path);
      REQUIRE(found->first == expected.first);
      REQUIRE(found->width == expected.width);
      spectrum.occupy(paths.links(expected.path), expected.first, expected.width);
      table.occupy(paths.links(expected.path), expected.first, expected.width);
      held.push_back(expected);
      continue;
    }
    ++failures;
    const int releases = std::min(releases_after_failure(failures), static_cast<int>(held.size()));
    for (int release = 0; release < releases; ++release) {
      std::swap(held[dice.between(0, static_cast<int>(held.size()) - 1)], held.back());
      spectrum.release(paths.links(held.back().path), held.back().first, held.back().width);
      table.release(paths.links(held.back().path), held.back().first, held.back().width);
      held.pop_back();
    }
  }
  CHECK(failures > 50);
  // Ceilings answer at once only for a pair with one block of candidates.
  if (paths.lambda <= kBlock) CHECK(hopeless > 0);
}

TEST_CASE("what the searcher remembers never changes an answer") {
  Dice dice(3);
  // Short link masks, long ones and none; blocks of every length; rows of one register and of many.
  for (const auto& [nodes, links, lambda, slices] : {std::tuple(6, 12, 5, 70),
                                                     {9, 20, 12, 30},
                                                     {12, 24, 70, 40},
                                                     {6, 9, 3, 600},
                                                     {5, 7, 2, 1100},
                                                     {40, 70, 8, 130},
                                                     {50, 100, 30, 24},
                                                     {70, 140, 6, 66},
                                                     {80, 130, 40, 20}}) {
    const PathSet paths(Graph(random_network(dice, nodes, links)), {.count = lambda});
    for (const std::string& isa : available_isas()) {
      CAPTURE(isa);
      churn(isa, paths, slices, Dice(links));
    }
  }
}

TEST_CASE("the searcher reads all of a path that is longer than a ShortPath") {
  Network ring;
  for (int node = 0; node < 34; ++node) {
    ring.nodes.push_back({std::to_string(node)});
    ring.links.push_back({node, (node + 1) % 34, 20'000});
  }
  const PathSet paths(Graph(ring), {.count = 2});
  for (const std::string& isa : available_isas()) churn(isa, paths, 100, Dice(4));
}

TEST_CASE("an instruction set that this CPU lacks is refused") {
  check_refusal([] { kernels_for(available_isas().back() == "neon" ? "avx2" : "neon"); }, {"--isa", "scalar"});
}

}  // namespace
}  // namespace eonsim
