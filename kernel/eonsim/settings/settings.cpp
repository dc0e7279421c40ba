// Each setting has one entry here, from which its flag, config key, CSV column and Python keyword are all made. An
// entry begins with the name, the unit, the help and the default in words; an empty default is taken from the
// scenario's struct. Stored folders rely on the order of the entries.
#include "eonsim/settings/settings.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "eonsim/flows/allocation/adaptive.h"
#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/text/read_context.h"
#include "eonsim/network/yen.h"
#include "eonsim/settings/presets.h"
#include "eonsim/settings/registry.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

// Leaves room for seed + replications, and keeps every seed exact in R and JavaScript.
constexpr std::uint64_t kMaxSeed = 9'000'000'000'000'000;

template <class Settings>
void add_network(SettingList<Settings>& list) {
  list.stage(Stage::kNetwork);
  list.text({"network", "NAME|FILE", join(built_in_networks(), ", ") + ", or a file, whose format is recognised",
             "euro28", FlagKind::kFile},
            &CommonSettings::network);
  list.text(
      {"cities", "FILE", "CSV of the nodes' coordinates, population and GDP", "the network's own", FlagKind::kFile},
      &CommonSettings::cities);
  list.number({"default-km", "KM", "length of a link that has neither a length nor coordinates", "none"},
              &CommonSettings::default_km, 0.001, double{kMaxLinkKm});
  list.number({"route-factor", "RATIO", "fibre length over great-circle distance, for links without a length", ""},
              &CommonSettings::route_factor, 0.001, 1000.0);
  list.text({"columns", "FIELD=COLUMN,...", "which column or attribute of the input files is which",
             "by their headings", FlagKind::kList},
            &CommonSettings::columns, [](std::string_view text) {
              [[maybe_unused]] const ReadContext parsed(text);  // refuses a bad list
              return std::string(text);
            });
  list.added_after_1_0();
  list.toggle({"link-slices", "", "each link has the number of slices that the network's file gives it", ""},
              &CommonSettings::link_slices);
  list.added_after_1_0();
  list.stage(Stage::kPaths);
  list.text({"modulations", "FILE", "CSV of transmission formats: gbps, slices, reach_km", "the paper's table",
             FlagKind::kFile},
            &CommonSettings::modulations);
  list.number({"paths", "COUNT", "candidate paths per pair (lambda)", "30"}, &CommonSettings::paths, 1, kMaxPaths);
  list.optional_file(
      {"routes", "FILE", "your own candidates: from, to, rank, nodes; or Flex Net Sim's JSON", "the shortest paths"},
      &CommonSettings::routes);
  list.added_after_1_0();
}

template <class Settings>
void add_physics(SettingList<Settings>& list) {
  using C = CommonSettings;
  list.word(
      {"physics", "", "what decides a path's format: its length, or its noise with all slices lit or as they are", ""},
      &C::physics, physics_words());
  list.added_after_1_0();
  list.text({"bands", "C|C+L", "the bands in use, each of --slices", ""}, &C::bands,
            [](std::string_view text) { return absl::AsciiStrToUpper(word_flag("bands", text, {"c", "c+l"})); });
  list.added_after_1_0();
  const auto add = [&](const FlagHelp& flag, auto field, double least, double most) {
    list.number(flag, field, least, most);
    list.added_after_1_0();
  };
  add({"loss", "DB/KM", "the fibre's loss", ""}, &C::loss, 0.01, 10);
  add({"extra-loss", "DB", "loss after each span", ""}, &C::extra_loss, 0, 100);
  add({"dispersion", "PS/NM/KM", "the fibre's dispersion at --reference-nm", ""}, &C::dispersion, -100, 100);
  add({"slope", "PS/NM2/KM", "the slope of the dispersion", "none, or 0.067 with Raman scattering"}, &C::slope, -1, 1);
  add({"area", "UM2", "the fibre's effective area", ""}, &C::area, 5, 1000);
  add({"gamma", "1/W/KM", "the fibre's nonlinear coefficient, in place of --area", "from the area"}, &C::gamma, 0.1,
      20);
  add({"reference-nm", "NM", "the wavelength at which the fibre's values hold", ""}, &C::reference_nm, 1200, 1700);
  add({"noise-figure", "DB", "the amplifiers' noise figure", ""}, &C::noise_figure, 0, 30);
  add({"raman", "1/W/KM/THZ", "the slope of Raman gain", "none, or 0.028 for C+L"}, &C::raman, 0, 1);
  add({"raman-centre", "THZ", "the frequency that Raman scattering tilts about", "the mean by power"}, &C::raman_centre,
      150, 250);
  add({"span-km", "KM", "the longest span between two amplifiers", ""}, &C::span_km, 10, 1000);
  add({"launch-power", "DBM", "power of each lit slice", "the best at full load"}, &C::launch_power, -40, 15);
  add({"margin", "DB", "what a new light-path needs above its format's threshold", ""}, &C::margin, 0, 30);
}

template <class Settings>
void add_seed_and_band(SettingList<Settings>& list) {
  list.stage(Stage::kSeed);
  list.number({"seed", "NUMBER", "seed of the first replication; replication k uses seed + k", ""},
              &CommonSettings::seed, std::uint64_t{0}, kMaxSeed);
  list.stage(Stage::kAllocation);
  list.number({"slices", "COUNT", "12.5 GHz slices on each link", "320"}, &CommonSettings::slices, 1, kMaxSlices);
  list.number({"guard", "SLICES", "dark slices that each channel takes besides its own", "1"}, &CommonSettings::guard,
              0, kMaxSlices);
  list.optional_file({"reserved", "FILE", "slices that are taken from the start: from, to, first, count", "none"},
                     &CommonSettings::reserved);
  list.added_after_1_0();
  list.optional_file({"failures", "FILE", "outages of links, nodes and DCs: start, end, kind, from, to", "none"},
                     &CommonSettings::failures);
  list.added_after_1_0();
  list.number({"failure-rate", "FIT/KM", "random cuts of each km in a billion hours; 311 is usual", "none"},
              &CommonSettings::failure_rate, 0.0, 1e9);
  list.added_after_1_0();
  list.number({"repair", "HOURS", "mean time to mend a random cut", ""}, &CommonSettings::repair, 1e-3, 1e9);
  list.added_after_1_0();
}

template <class Settings>
void add_bound(SettingList<Settings>& list) {
  list.stage(Stage::kBound);
  list.toggle({"bound", "", "add what no algorithm can beat on the same candidates and traffic", ""}, &Settings::bound);
  list.added_after_1_0();
}

std::vector<Setting<Scenario>> list_scenario() {
  SettingList<Scenario> list;
  add_network(list);
  add_physics(list);
  list.stage(Stage::kTraffic);
  list.text({"traffic", "PATH", "recorded traffic: a table, a matrix, or a folder of matrices", "the sine model",
             FlagKind::kFile},
            &Scenario::traffic);
  list.number({"dcs", "COUNT", "number of data centres", "7, or half of fewer nodes"}, &Scenario::dcs, 1, kMaxNodes);
  list.text({"dc-nodes", "A,B,C", "the nodes that host a DC, in place of --dcs", "none", FlagKind::kList},
            &Scenario::dc_nodes);
  list.number({"load", "TB/S", "mean traffic of the whole network", "55, or as recorded"}, &Scenario::load, 1e-6,
              10'000.0);
  list.number({"iterations", "COUNT", "length of a run", "3000, or as recorded"}, &Scenario::iterations, 1,
              kMaxIterations);
  list.number({"resolution", "GB/S", "flows are rounded to multiples of this", "1, or 0.001 if recorded"},
              &Scenario::resolution, 0.001, 100'000.0);
  list.word({"gdp", "", "whether GDP is divided by population first", ""}, &Scenario::gdp, gdp_words());
  list.number({"service-weight", "FACTOR", "multiplies the flows between clients and DCs", ""},
              &Scenario::service_weight, 0.0, 1e6);
  add_seed_and_band(list);
  list.number({"iteration-hours", "HOURS", "how long an iteration is, for failures that are timed in hours", ""},
              &Scenario::iteration_hours, 1e-6, 1e4);
  list.added_after_1_0();
  list.name({"allocator", "", "the paper's allocator, or one of ours; preemptive interrupts carried traffic", ""},
            &Scenario::allocator, allocator_names);
  list.number({"max-moves", "COUNT", "light-paths that the adaptive allocator may move per iteration",
               std::to_string(kDefaultMaxMoves)},
              &Scenario::max_moves, 0, 1'000'000);
  list.stage(Stage::kRelocation);
  list.text(
      {"policy", "NAME", "none, static, lookahead, resilient, or (rb|tb|h)/(rand|minr|maxr|mint|maxt|mind|maxd)", ""},
      &Scenario::policy, [](std::string_view name) { return find_policy(name).name; });
  list.number({"t-start", "ITERATION", "no relocation before this", ""}, &Scenario::t_start, 0, kMaxIterations);
  list.number({"alpha", "ITERATIONS", "time between tries to relocate", "the policy's tuned value"}, &Scenario::alpha,
              1, kMaxIterations);
  list.number({"beta-r", "SHARE", "threshold on the difference in rejections", "the policy's tuned value"},
              &Scenario::beta_r, 0.0, 1000.0);
  list.number({"beta-t", "SHARE", "threshold on the difference in forecast traffic", "the policy's tuned value"},
              &Scenario::beta_t, 0.0, 1000.0);
  list.name({"forecast", "", "how policies predict traffic; perfect reads the true future", ""}, &Scenario::forecast,
            forecaster_names);
  list.word({"dc-load", "", "whether a node's forecast adds its fixed traffic to its service traffic", ""},
            &Scenario::dc_load, dc_load_words());
  add_bound(list);
  return list.done();
}

std::vector<Setting<PoissonScenario>> list_poisson() {
  constexpr std::int64_t kMaxRequests = 1'000'000'000'000;
  SettingList<PoissonScenario> list;
  add_network(list);
  list.word({"order", "", "what the candidate paths are ranked by", ""}, &PoissonScenario::order, order_words());
  // Turning it off must be recorded too, as that overrides a preset's shared spectrum.
  const auto set_bidirectional = [](PoissonScenario& to, bool on) {
    to.bidirectional = on;
    to.unidirectional = !on;
  };
  list.toggle({"bidirectional", "", "both directions of a link share one spectrum", ""}, set_bidirectional,
              shares_spectrum);
  list.toggle({"no-regenerators", "", "leave out the candidates that no format reaches across", ""},
              &PoissonScenario::no_regenerators);
  list.added_after_1_0();
  add_physics(list);
  list.number({"cores", "COUNT", "cores in each fibre, or fibres in a bundle", ""}, &PoissonScenario::cores, 1, 100);
  list.added_after_1_0();
  list.number({"coupling", "1/M", "power coupling of adjacent cores; 0 makes a bundle", "1e-10 for 7, 12 and 19 cores"},
              &PoissonScenario::coupling, 0.0, 1e-3);
  list.added_after_1_0();
  list.stage(Stage::kTraffic);
  std::vector<std::string> names;
  for (const Preset& preset : presets()) names.emplace_back(preset.name);
  list.word({"preset", "", "a published setting on NSFNET with 5 paths, which other flags override", ""},
            &PoissonScenario::preset, names);
  list.toggle({"no-truncate", "", "keep the long holding times that the preset draws again", ""},
              &PoissonScenario::no_truncate);
  list.number({"erlang", "ERLANG", "arrival rate times mean holding time", ""}, &PoissonScenario::erlang, kMinErlang,
              kMaxErlang);
  list.number({"requests", "COUNT", "requests per replication, after the warm-up", ""}, &PoissonScenario::requests,
              std::int64_t{1}, kMaxRequests);
  list.number(
      {"warm-up", "COUNT", "requests before counting starts", "550 holding times for 320 slices; a preset's is 3000"},
      &PoissonScenario::warm_up, std::int64_t{0}, kMaxRequests);
  list.text({"rates", "GB/S", "the rates asked for, as a list or a range", "25:100:1", FlagKind::kList},
            &PoissonScenario::rates);
  list.text({"widths", "SLICES", "the widths asked for, in place of rates; a list or a range", "none", FlagKind::kList},
            &PoissonScenario::widths);
  list.text(
      {"rate-weights", "A,B,C", "how often each of --rates or --widths is asked for", "all alike", FlagKind::kList},
      &PoissonScenario::rate_weights);
  list.added_after_1_0();
  list.optional_file(
      {"demands", "PATH", "how often each pair is drawn: a matrix or table, as for --traffic", "all alike"},
      &PoissonScenario::demands);
  list.added_after_1_0();
  list.optional_file({"replay", "FILE", "your own requests: time, from, to, holding, and gbps or slices", "none"},
                     &PoissonScenario::replay);
  list.added_after_1_0();
  add_seed_and_band(list);
  list.number({"holding", "HOURS", "mean holding time, which sets failures against requests", ""},
              &PoissonScenario::holding, 1e-6, 1e6);
  list.added_after_1_0();
  list.word({"protection", "", "what a request has against failures", ""}, &PoissonScenario::protection,
            protection_words());
  list.added_after_1_0();
  list.toggle({"resume", "", "a request that a failure takes down waits to go on, and is not dropped", ""},
              &PoissonScenario::resume);
  list.added_after_1_0();
  list.name({"heuristic", "", "how a path and a channel are chosen", ""}, &PoissonScenario::heuristic, heuristic_names);
  add_bound(list);
  return list.done();
}

// Sets each setting to its own text, which puts it through the flag's checks.
template <class Settings>
Settings reread(Settings scenario, std::span<const Setting<Settings>> settings) {
  for (const auto& setting : settings) {
    const std::string text = setting.get(scenario);
    if (!text.empty() || setting.kind == FlagKind::kWord) setting.set(scenario, text);
  }
  return scenario;
}

}  // namespace

std::string word_flag(std::string_view flag, std::string_view text, const std::vector<std::string>& words) {
  const auto found = std::ranges::find(words, lower(text));
  if (found == words.end()) refuse_flag(flag, quote(text), " is not one of ", join(words, ", "));
  return *found;
}

std::span<const Setting<Scenario>> scenario_settings() {
  static const auto settings = list_scenario();
  return settings;
}

std::span<const Setting<PoissonScenario>> poisson_settings() {
  static const auto settings = list_poisson();
  return settings;
}

Scenario checked(Scenario scenario) { return reread(std::move(scenario), scenario_settings()); }
PoissonScenario checked(PoissonScenario scenario) { return reread(std::move(scenario), poisson_settings()); }

}  // namespace eonsim
