// The paper's search against one that goes slice by slice: as a whole, and each of its filters alone.
#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/flows/search/searcher.h"
#include "helpers.h"
#include "reference/naive_network.h"

namespace eonsim {
namespace {

struct SearchCase {
  int nodes;
  int links;
  int lambda;
  int slices;
  int guard = 1;
  std::vector<Modulation> formats = paper_modulations();
  int closed = 0;  // slices in the middle of every link
};

// More formats than a shuffle's table has, with rates that share no factor, and transponders of several widths.
std::vector<Modulation> odd_formats() {
  std::vector<Modulation> formats(20);
  for (int k = 0; k < std::ssize(formats); ++k)
    formats[k] = {.rate = 30'001 + 9'007 * k, .slices = 1 + k % 3, .reach_metres = 6'000'000 - 290'000 * k};
  return formats;
}

// Blocks of both sizes and several of them; rows of one register and of many, some filled to their last bit; networks
// with hot links only and with cold ones; and channels wider than a word.
std::vector<SearchCase> ranked_cases() {
  return {{.nodes = 6, .links = 12, .lambda = 5, .slices = 70},
          {.nodes = 9, .links = 20, .lambda = 12, .slices = 30, .guard = 0},
          {.nodes = 12, .links = 24, .lambda = 70, .slices = 40, .guard = 2},
          {.nodes = 6, .links = 9, .lambda = 3, .slices = 512},
          {.nodes = 5, .links = 7, .lambda = 2, .slices = 1100},
          {.nodes = 40, .links = 70, .lambda = 8, .slices = 64},
          {.nodes = 50, .links = 100, .lambda = 30, .slices = 24},
          {.nodes = 7, .links = 12, .lambda = 6, .slices = 61, .closed = 1},
          {.nodes = 8, .links = 14, .lambda = 9, .slices = 50, .guard = 0, .formats = odd_formats()},
          {.nodes = 6, .links = 9, .lambda = 4, .slices = 600, .guard = 66}};
}

std::vector<SearchCase> large_cases() {
  return {{.nodes = 70, .links = 140, .lambda = 6, .slices = 66},
          {.nodes = 80, .links = 130, .lambda = 40, .slices = 20}};
}

SpectrumPlan plan_of(const SearchCase& one, int links) {
  SpectrumPlan plan = {.slices = one.slices, .guard = one.guard, .closed = {}};
  if (one.closed == 0) return plan;
  for (int link = 0; link < links; ++link)
    plan.closed.push_back(
        {.link = static_cast<LinkId>(link), .first = one.slices / 2, .count = one.closed, .reserved = true});
  return plan;
}

// A network that is kept nearly full while channels come and go, in both the real spectrum and a naive one.
class Crowd {
 public:
  Crowd(const SearchCase& one, const Network& network, const std::string& isa)
      : dice(one.links),
        paths(Graph(network), {.count = one.lambda, .formats = one.formats}),
        spectrum(paths.directed_links, plan_of(one, paths.directed_links), kernels_for(isa),
                 paths.narrowest_channel(one.guard)),
        table(paths.directed_links, plan_of(one, paths.directed_links)),
        due(paths.pairs()) {}

  // A few pairs take all the traffic, so that they meet on the same links.
  int draw_pair() {
    const int from = dice.between(0, 2);
    return from * paths.nodes + paths.nodes - dice.between(1, 2);
  }
  Mbps draw_rate() { return dice.between(1, dice.pick({100'000, 8'000 * spectrum.slices()})); }
  std::uint32_t path_of(int pair, int candidate) const { return paths.candidates(pair).first + candidate; }
  int width_on(int pair, int candidate, Mbps rate) const {
    return paths.modulation(path_of(pair, candidate)).width(rate, spectrum.guard());
  }

  std::optional<Channel> naive_search(int pair, Mbps rate) const {
    for (int candidate = 0; candidate < paths.count(pair); ++candidate) {
      const int width = width_on(pair, candidate, rate);
      const int first = table.first_fit(paths.links(path_of(pair, candidate)), width);
      if (first >= 0) return Channel{.path = candidate, .first = first, .width = width};
    }
    return std::nullopt;
  }

  // Sets up the channel that the naive search finds for a new demand. If there is none, it may release some.
  // The same happens in the real spectrum, through `search`.
  template <class Search>
  void step(Search& search) {
    const int pair = draw_pair();
    if (const std::optional<Channel> channel = naive_search(pair, draw_rate())) {
      table.occupy(paths.links(path_of(pair, channel->path)), channel->first, channel->width);
      held_.emplace_back(pair, *channel);
      search.occupy(pair, *channel);
      return;
    }
    const int releases = dice.between(0, 99) == 0 ? 30 : dice.pick({0, 0, 1});
    for (int count = std::min<int>(releases, held_.size()); count > 0; --count) {
      std::swap(held_[dice.between(0, static_cast<int>(held_.size()) - 1)], held_.back());
      const auto [owner, channel] = held_.back();
      held_.pop_back();
      table.release(paths.links(path_of(owner, channel.path)), channel.first, channel.width);
      search.release(owner, channel);
    }
  }

  bool is_woken(int pair) const { return (due.bits().next[pair / 64] >> pair % 64 & 1) != 0; }

  Dice dice;
  PathSet paths;
  Spectrum spectrum;
  naive::SliceTable table;
  DuePairs due;

 private:
  std::vector<std::pair<int, Channel>> held_;
};

template <class Check>
void for_each_crowd(const std::vector<SearchCase>& cases, const Check& check) {
  Dice dice(3);
  for (const SearchCase& one : cases) {
    const Network network = random_network(dice, one.nodes, one.links);
    for (const std::string& isa : available_isas()) {
      CAPTURE(one.slices);
      CAPTURE(isa);
      Crowd crowd(one, network, isa);
      check(crowd, isa);
    }
  }
}

void check_searches(Crowd& crowd, const std::string& isa) {
  Searcher searcher(crowd.paths, crowd.spectrum, kernels_for(isa), crowd.due);
  int failures = 0;
  int barred = 0;
  for (int round = 0; round < 500; ++round) {
    crowd.step(searcher);
    if (round % 150 == 149) searcher.follow(crowd.spectrum);
    const int pair = crowd.draw_pair();
    if (searcher.is_barred(pair)) {
      ++barred;
      REQUIRE(!crowd.naive_search(pair, 1));
    }
    // An allocator searches several times in a row, and what the first search learns must hold for the others.
    for (int search = 0; search < 2; ++search) {
      const Mbps rate = crowd.draw_rate();
      const std::optional<Channel> expected = crowd.naive_search(pair, rate);
      const std::optional<Channel> found = searcher.search(pair, rate);
      REQUIRE(found.has_value() == expected.has_value());
      if (!found) {
        ++failures;
        searcher.watch(pair);
        continue;
      }
      REQUIRE(found->path == expected->path);
      REQUIRE(found->first == expected->first);
      REQUIRE(found->width == expected->width);
      if (round % 3 == 0) searcher.forget(pair);
    }
  }
  CHECK(failures > 50);
  if (crowd.paths.is_large() && crowd.paths.lambda <= kBlock) CHECK(barred > 0);
}

TEST_CASE("what the searcher remembers never changes an answer") {
  for_each_crowd(ranked_cases(), check_searches);
  for_each_crowd(large_cases(), check_searches);
}

TEST_CASE("the searcher reads all of a path that is longer than its record") {
  Network ring;
  for (int node = 0; node < 44; ++node) {
    ring.nodes.push_back({std::to_string(node)});
    ring.links.push_back({node, (node + 1) % 44, 20'000});
  }
  for (const std::string& isa : available_isas()) {
    Crowd crowd({.nodes = 44, .links = 44, .lambda = 2, .slices = 100}, ring, isa);
    check_searches(crowd, isa);
  }
}

TEST_CASE("a sleeper that no release has woken has no channel above its ceiling") {
  int slept_through = 0;
  int woken = 0;
  for_each_crowd(ranked_cases(), [&](Crowd& crowd, const std::string& isa) {
    Searcher searcher(crowd.paths, crowd.spectrum, kernels_for(isa), crowd.due);
    std::map<int, Mbps> ceiling_of_sleeper;
    for (int round = 0; round < 400; ++round) {
      const int pair = crowd.draw_pair();
      const Mbps rate = crowd.draw_rate();
      if (!searcher.search(pair, rate)) {
        ceiling_of_sleeper[pair] = searcher.watch(pair).value();
        REQUIRE(ceiling_of_sleeper[pair] < rate);
      }
      const std::int64_t used_before = crowd.spectrum.used_slices();
      crowd.step(searcher);
      woken +=
          static_cast<int>(std::erase_if(ceiling_of_sleeper, [&](auto entry) { return crowd.is_woken(entry.first); }));
      crowd.due.clear();
      if (crowd.spectrum.used_slices() >= used_before) continue;
      for (const auto& [sleeper, ceiling] : ceiling_of_sleeper) {
        REQUIRE(!crowd.naive_search(sleeper, ceiling + 1));
        ++slept_through;
      }
    }
  });
  CHECK(woken > 1000);
  CHECK(slept_through > 1000);
}

TEST_CASE("the gap bound rules out no candidate on which every link has room") {
  std::map<std::string, int> ruled_out_by_isa;
  for_each_crowd(ranked_cases(), [&](Crowd& crowd, const std::string& isa) {
    const Kernels& kernels = kernels_for(isa);
    const RankedPaths& ranked = crowd.paths.ranked;
    const SearchKernels search_kernels = kernels.search(crowd.spectrum.words(), ranked.block_size());
    RankedSearch search(crowd.paths, crowd.spectrum, kernels, crowd.due, nullptr);
    search.follow(crowd.spectrum);
    for (int round = 0; round < 300; ++round) {
      crowd.step(search);
      const int pair = crowd.draw_pair();
      const Mbps rate = crowd.draw_rate();
      search.search(pair, 1);
      BlockSearch block = search.first_block();
      if (block.viable == 0) continue;
      search_kernels.search_block(search.tables(), block, rate);
      for (int candidate = 0; candidate < kBlock; ++candidate) {
        if (((block.viable & ~block.allowed) >> candidate & 1) == 0) continue;
        ++ruled_out_by_isa[isa];
        const auto has_room = [&](const LinkId& link) {
          return crowd.table.first_fit({&link, 1}, crowd.width_on(pair, candidate, rate)) >= 0;
        };
        REQUIRE(!std::ranges::all_of(crowd.paths.links(crowd.path_of(pair, candidate)), has_room));
      }
    }
  });
  for (const std::string& isa : available_isas()) CHECK(ruled_out_by_isa[isa] > 500);
}

TEST_CASE("the transposed spectrum stays equal to the spectrum") {
  for_each_crowd(ranked_cases(), [](Crowd& crowd, const std::string& isa) {
    RankedSearch search(crowd.paths, crowd.spectrum, kernels_for(isa), crowd.due, nullptr);
    search.follow(crowd.spectrum);
    for (int round = 0; round < 300; ++round) crowd.step(search);
    int wrong = 0;
    for (int link = 0; link < crowd.spectrum.links(); ++link) {
      const int rank = crowd.paths.ranked.rank_of_link()[link];
      for (int slice = 0; slice < crowd.spectrum.slices(); ++slice) {
        const bool is_free = !crowd.table.is_used(link, slice);
        if (crowd.spectrum.is_free(link, slice) != is_free) ++wrong;
        if (rank != kColdRank && (search.tables().sleepers.column_of_slice[slice] >> rank & 1) != is_free) ++wrong;
      }
    }
    CHECK(wrong == 0);
  });
}

TEST_CASE("a pair that is marked during an iteration is due in it only if its turn is still to come") {
  DuePairs due(5000);
  due.bits().now[0] = 0b100;
  due.bits().summary[0] = 1;
  std::vector<int> visited;
  due.take_turns([&](int pair) {
    visited.push_back(pair);
    if (pair == 2) {
      for (const int other : {1, 2, 4999, 3}) due.mark(other);
    }
  });
  CHECK(visited == std::vector{2, 3, 4999});
  CHECK(due.bits().next[0] == 0b110);
}

}  // namespace
}  // namespace eonsim
