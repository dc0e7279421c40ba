// Checks the user's carriers and spans, converts them to SI units, and applies the noise formulas that the simulations
// use.
#include "eonsim/study/signal_quality.h"

#include <algorithm>

#include "eonsim/formats/tables/carriers.h"
#include "eonsim/network/names.h"
#include "eonsim/physics/line_system.h"
#include "eonsim/settings/axis.h"
#include "eonsim/settings/settings.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"

namespace eonsim {
namespace {

constexpr double kHzPerThz = 1e12;
constexpr double kBaudPerGbd = 1e9;
constexpr double kMilliwattsPerWatt = 1000;
constexpr double kShortestGivenSpanKm = 0.001;
constexpr double kLongestGivenSpanKm = 1000;

// The carriers that fill the band on a single link of these spans.
std::vector<Carrier> carriers_at_full_load(const Setup& setup, const CommonSettings& settings,
                                           const std::vector<Span>& spans) {
  constexpr int kChannelSlices = 4;  // 50 GBd
  const Network line = {.nodes = {{"from"}, {"to"}},
                        .links = {{.from = 0, .to = 1, .metres = 0}},
                        .format = "",
                        .notices = {},
                        .link_spans = {spans, spans}};
  OpticsSpec optics = optics_of(settings, bands_of(settings));
  optics.span_km = kLongestGivenSpanKm;  // the spans are taken as they are given
  const BandLayout layout = {.slices = settings.slices.value_or(kPaperSlices), .bands = bands_of(settings)};
  const LineSystem line_system(line, optics, layout, kChannelSlices, /*coupling=*/0);
  setup.notices()->give_all(line_system.notices);
  std::vector<Carrier> carriers;
  for (const auto [hz, baud, watts] : line_system.full_load())
    carriers.push_back(
        {.freq_thz = hz / kHzPerThz, .baud_gbd = baud / kBaudPerGbd, .power_dbm = to_db(kMilliwattsPerWatt * watts)});
  return carriers;
}

}  // namespace

std::vector<Span> spans_between(const Setup& setup, const CommonSettings& settings, const std::string& from,
                                const std::string& to) {
  NetworkSpec network = network_spec_of(settings);
  network.with_spans = true;
  const auto graph = get_graph(setup, network);
  const NodeNames names(graph->network());
  std::vector<LinkId> links;
  std::vector<std::uint16_t> hops;
  const int source = names.of_flag(from, "from");
  if (Yen(*graph, names.of_flag(to, "to"), PathOrder::kLength).find(source, 1, links, hops) == 0)
    refuse_flag("to", "no path leads from ", quote(from), " to ", quote(to));
  const auto all = spans_of_links(graph->network(), optics_of(settings));
  std::vector<Span> spans;
  for (const LinkId link : links) spans.insert(spans.end(), all[link].begin(), all[link].end());
  return spans;
}

std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings,
                                          const std::vector<Carrier>& carriers, const std::vector<Span>& spans) {
  if (carriers.empty()) refuse_flag("channels", "there are none");
  check_carriers(carriers, [](std::size_t k) { return cat("channel ", k); });
  if (spans.empty() || !std::ranges::all_of(spans, is_sound))
    refuse_flag("spans",
                "it takes one or more, with positive losses, lumped losses within their fibre, and rising "
                "frequencies");
  if (!spans.back().amplified) refuse_flag("spans", "the last one must be amplified");
  std::vector<SiCarrier> lit;
  lit.reserve(carriers.size());
  for (const auto [thz, gbd, dbm] : carriers)
    lit.push_back({.hz = thz * kHzPerThz, .baud = gbd * kBaudPerGbd, .watts = from_db(dbm) / kMilliwattsPerWatt});
  refuse_conflicts(optics_features(settings));
  const Fibre fibre(optics_of(settings, bands_of(settings)));
  setup.notices()->give_all(fibre.check(lit, spans));
  constexpr double kHighestSoundNoise = 1e100;
  std::vector<SignalQuality> all;
  for (const Noise& noise : Comb(fibre, lit, lit).noise(spans)) {
    if (!(noise.total() < kHighestSoundNoise && noise.interference >= 0))
      refuse_flag("raman", "scattering at this power is past the formulas' range");
    all.push_back({.freq_thz = carriers[all.size()].freq_thz,
                   .osnr_ase_db = -to_db(noise.amplifiers),
                   .snr_nli_db = -to_db(noise.interference),
                   .gsnr_db = -to_db(noise.total())});
  }
  return all;
}

std::vector<SignalQuality> signal_quality(const Setup& setup, const CommonSettings& settings, const Flags& flags) {
  if (flags.contains("spans") == flags.contains("from") || flags.contains("from") != flags.contains("to"))
    refuse_flag("spans", "give either it, or --from and --to");
  std::vector<Span> spans;
  if (flags.contains("from")) {
    spans = spans_between(setup, settings, flags.at("from"), flags.at("to"));
  } else {
    for (const double km : number_list("spans", flags.at("spans"), kShortestGivenSpanKm, kLongestGivenSpanKm))
      spans.push_back({.km = km});
  }
  refuse_conflicts(optics_features(settings).add(Feature::kChannels, flags.contains("channels")));
  std::vector<Carrier> carriers;
  if (flags.contains("channels")) {
    carriers = setup.files()->read(settings.columns, [&](ReadContext& reading) {
      return read_carriers(reading.open(flags.at("channels")), reading);
    });
  } else {
    carriers = carriers_at_full_load(setup, settings, spans);
  }
  return signal_quality(setup, settings, carriers, spans);
}

}  // namespace eonsim
