// The search for free slices, against a search slice by slice.
#include "eonsim/spectrum/spectrum.h"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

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
      Spectrum spectrum(4, slices, 0, kernels_for(isa));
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

TEST_CASE("testing windows by samples misses no busy slice, however short a closed run is") {
  const std::vector<naive::Path> routes = {{0}, {1}, {0, 1}};
  for (const std::string& isa : available_isas()) {
    Dice dice(12);
    int sampled = 0;
    for (int round = 0; round < 40; ++round) {
      CAPTURE(isa);
      CAPTURE(round);
      const int narrowest = dice.pick({2, 4, 7, 70});
      SpectrumPlan plan = {.slices = dice.pick({90, 200, 600}), .guard = 0, .closed = {}};
      const int closed = dice.between(1, 8);
      const int first_closed = dice.pick({0, 60, plan.slices - closed});
      plan.closed.push_back({.link = 0, .first = first_closed, .count = closed, .reserved = true});
      Spectrum spectrum(2, plan, kernels_for(isa), narrowest);
      naive::SliceTable table(2, plan);
      if (spectrum.plane().shortest_busy_run > 1) ++sampled;
      for (int channel = 0; channel < 20; ++channel) {
        const naive::Path& links = routes[dice.between(0, 2)];
        const int width = dice.between(1, dice.pick({10, 40, 150}));
        REQUIRE(spectrum.first_fit(links, width) == table.first_fit(links, width));
        REQUIRE(spectrum.last_fit(links, width) == table.last_fit(links, width));
        REQUIRE(spectrum.best_fit(links, width) == table.best_fit(links, width));
        const int first = dice.between(0, plan.slices - 1);
        if (!table.is_free(links, first, narrowest)) continue;
        spectrum.occupy(links, first, narrowest);
        table.occupy(links, first, narrowest);
      }
    }
    CHECK(sampled > 30);
  }
}

TEST_CASE("an instruction set that this CPU lacks is refused") {
  check_refusal([] { kernels_for(available_isas().back() == "neon" ? "avx2" : "neon"); }, {"--isa", "scalar"});
}

}  // namespace
}  // namespace eonsim
