// The short cuts of live physics: the stored values of the formula, and the light-paths that are not tracked.
#include "eonsim/physics/signals.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/request_world.h"
#include "helpers.h"

namespace eonsim {
namespace {

constexpr int kGuardSlices = 1;

// Two links of different lengths. Two bands bring Raman scattering, and so the formula.
std::shared_ptr<const LineSystem> two_link_line(const BandLayout& layout) {
  CommonSettings settings;
  settings.launch_power = 0;
  return std::make_shared<LineSystem>(network_of({{0, 1, 300}, {1, 2, 700}}), optics_of(settings, layout.bands), layout,
                                      /*comb_width=*/3, /*coupling=*/0);
}

LitSlices lit_slices(int first, int width) {
  return {.first = static_cast<std::uint16_t>(first), .past = static_cast<std::uint16_t>(first + width)};
}

// Tries every arrangement of channels from slice `from` on, and returns the most interference that any causes.
std::int64_t worst_arrangement(Interference& interference, const BandLayout& layout, const std::vector<int>& widths,
                               Interference::Victim victim, int from) {
  if (from >= layout.row()) return 0;
  std::int64_t worst = worst_arrangement(interference, layout, widths, victim, from + 1);
  for (const int width : widths) {
    const int past = from + width + kGuardSlices;
    const bool leaves_band = layout.locate(from).slice + width + kGuardSlices > layout.slices;
    if (leaves_band || (from < victim.slices.past + kGuardSlices && victim.slices.first < past)) continue;
    const std::int64_t own = interference.from(0, victim, interference.source(lit_slices(from, width)));
    worst = std::max(worst, own + worst_arrangement(interference, layout, widths, victim, past));
  }
  return worst;
}

TEST_CASE("the bound on interference is at least the worst of all arrangements, and close to it") {
  for (const BandLayout& layout : {BandLayout{.slices = 18}, BandLayout{.slices = 10, .bands = 2}}) {
    Interference interference(std::make_shared<SignalTables>(two_link_line(layout)), kGuardSlices);
    const std::vector<int> widths = {1, 3};
    for (const int width : widths) interference.learn_width(width);
    for (const int first : {0, 4, 12}) {
      const Interference::Victim victim = interference.victim(0, lit_slices(first, 3));
      const auto worst = static_cast<double>(worst_arrangement(interference, layout, widths, victim, 0));
      CHECK(interference.most_from_all(0, victim) >= worst);
      CHECK(interference.most_from_all(0, victim) < 1.2 * worst);
    }
  }
}

TEST_CASE("among many widths, the bound of a flat fibre is that of a full band") {
  const BandLayout layout = {.slices = 300};
  Interference interference(std::make_shared<SignalTables>(two_link_line(layout)), kGuardSlices);
  for (int width = 1; width <= 200; ++width) interference.learn_width(width);
  const Interference::Victim victim = interference.victim(0, lit_slices(100, 3));
  const std::vector widest = {interference.source(lit_slices(0, 99)), interference.source(lit_slices(104, 195))};
  const auto worst = static_cast<double>(interference.from_all(0, victim, widest));
  CHECK(interference.most_from_all(0, victim) >= worst);
  CHECK(interference.most_from_all(0, victim) < 1.01 * worst);
}

TEST_CASE("among very many victims, a run's own tables stay small and the noise stays the same") {
  const BandLayout layout = {.slices = 400, .bands = 2};
  const auto tables = std::make_shared<SignalTables>(two_link_line(layout));
  Interference crowded(tables, kGuardSlices);
  for (int width = 1; width <= 200; ++width) crowded.learn_width(width);
  for (int width = 1; width <= 200; ++width) {
    for (int first = 0; first < 200; ++first) crowded.victim(0, lit_slices(first, width));
  }
  CHECK(crowded.own_bytes() < 3'000'000);

  Interference fresh(tables, kGuardSlices);
  fresh.learn_width(7);
  const auto noise_in = [](Interference& interference) {
    const Interference::Victim victim = interference.victim(0, lit_slices(300, 7));
    return std::pair(interference.from_itself(0, victim),
                     interference.from(0, victim, interference.source(lit_slices(310, 7))));
  };
  CHECK(noise_in(crowded) == noise_in(fresh));
  CHECK(noise_in(fresh).second > 0);
}

TEST_CASE("stored values, the formula and a store that runs full all give the same noise and the same rulings") {
  const BandLayout layout = {.slices = 40, .bands = 2};
  // The cap counts the rows of all stores. The second and the third make the same rows until the second's cap is met.
  std::vector<Signals> all;
  for (const std::size_t most_bytes : {std::size_t{0}, std::size_t{100'000}, InterferenceStore::kMostBytes})
    all.emplace_back(std::make_shared<SignalTables>(two_link_line(layout), most_bytes), kGuardSlices);
  const std::vector<LinkId> links = {0, 2};
  std::vector<Signals::LitChannel> lit;
  Dice dice(61);
  int refused = 0;
  int most_immune = 0;
  bool has_run_full = false;
  for (int step = 0; step < 3000; ++step) {
    // Wider channels come up only later, when some light-paths are immune already.
    const int width = dice.between(1, 1 + step / 1000);
    const int first = layout.start(dice.between(0, 1)) + dice.between(0, layout.slices - width - kGuardSlices);
    const Signals::LitChannel light = {.links = links, .first = first, .width = width};
    const auto in_the_way = std::ranges::find_if(lit, [&](const Signals::LitChannel& other) {
      return other.first < first + width + kGuardSlices && first < other.first + other.width + kGuardSlices;
    });
    if (in_the_way != lit.end()) {
      if (dice.real() < 0.7) continue;
      for (Signals& signals : all) signals.remove(*in_the_way);
      lit.erase(in_the_way);
      continue;
    }
    const Signals::Measurement measured = all[0].measure(light);
    const bool is_harmless = all[0].is_harmless(light);
    const double bearable = measured.noise * (1 + 2 * dice.real());
    for (Signals& signals : all) {
      REQUIRE((signals.measure(light) == measured));
      REQUIRE(signals.is_harmless(light) == is_harmless);
      if (is_harmless) signals.add(light, measured, bearable);
      if (step % 20 == 0) REQUIRE(signals.all_meet_their_limits());
    }
    if (is_harmless) lit.push_back(light);
    refused += is_harmless ? 0 : 1;
    // Without stored values there is no bound, so the first tracks every light-path.
    REQUIRE(all[0].frail_lightpaths() == std::ssize(lit));
    most_immune = std::max(most_immune, static_cast<int>(lit.size()) - all[2].frail_lightpaths());
    has_run_full |=
        all[2].frail_lightpaths() < all[1].frail_lightpaths() && all[1].frail_lightpaths() < std::ssize(lit);
  }
  CHECK(refused > 10);
  CHECK(most_immune > 5);
  CHECK(has_run_full);
}

TEST_CASE("all stores together keep to the cap, and one that nobody reads gives way") {
  constexpr std::size_t kCap = 100'000;
  const std::vector<double> row(5000, 1.5);  // 40 kB, so two fit
  const auto key = [](int first) {
    return InterferenceStore::Key{.kind = 0, .victim_first = first, .victim_width = 1, .other_width = 1};
  };
  const auto older = std::make_shared<InterferenceStore>(kCap);
  const auto newer = std::make_shared<InterferenceStore>(kCap);
  auto reader_of_older = InterferenceStore::open(older);
  const auto reader_of_newer = InterferenceStore::open(newer);
  const double* stored = older->add(key(0), row);
  REQUIRE(stored != nullptr);
  CHECK(stored[4999] == 1.5);
  CHECK(newer->add(key(0), row) != nullptr);
  CHECK(newer->add(key(1), row) == nullptr);
  CHECK(older->find(key(0)) == stored);

  reader_of_older.reset();
  CHECK(newer->add(key(1), row) != nullptr);
  CHECK(older->find(key(0)) == nullptr);
}

TEST_CASE("at the default settings, hardly any light-path needs to be tracked") {
  PoissonScenario scenario;
  scenario.physics = "live";
  scenario.paths = 5;
  scenario.erlang = 680;
  scenario.warm_up = 0;
  RequestRun run(make_world(Setup(), with_defaults(scenario)));
  int live = 0;
  int frail = 0;
  for (int sample = 0; sample < 10; ++sample) {
    run.advance(2000);
    const auto& rule = dynamic_cast<const SignalQualityRule&>(*run.plane().admission()->rules()[0]);
    live += static_cast<int>(run.plane().connections().live(run.time()).size());
    frail += rule.signals().frail_lightpaths();
  }
  CHECK(live > 5000);
  CHECK(frail * 1000 < live);
}

}  // namespace
}  // namespace eonsim
