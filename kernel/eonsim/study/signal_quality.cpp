#include "eonsim/study/signal_quality.h"

#include <algorithm>

#include "eonsim/formats/tables/carriers.h"
#include "eonsim/network/names.h"
#include "eonsim/physics/line_system.h"
#include "eonsim/settings/axis.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"

namespace eonsim {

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
  for (const auto [thz, gbd, dbm] : carriers) lit.push_back({thz * 1e12, gbd * 1e9, from_db(dbm) / 1000});
  refuse_conflicts(optics_features(settings));
  const Fibre fibre(optics_of(settings, bands_of(settings)));
  setup.notices()->give_all(fibre.check(lit, spans));
  std::vector<SignalQuality> all;
  for (const Noise& noise : Comb(fibre, lit, lit).noise(spans)) {
    if (!(noise.total() < 1e100 && noise.interference >= 0))
      refuse_flag("raman", "scattering at this power is past the formulas' range");
    all.push_back(
        {carriers[all.size()].freq_thz, -to_db(noise.amplifiers), -to_db(noise.interference), -to_db(noise.total())});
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
    for (const double km : number_list("spans", flags.at("spans"), 0.001, 1000)) spans.push_back({km});
  }
  refuse_conflicts(optics_features(settings).add(Feature::kChannels, flags.contains("channels")));
  std::vector<Carrier> carriers;
  if (flags.contains("channels")) {
    carriers = setup.files()->read(settings.columns, [&](ReadContext& reading) {
      return read_carriers(reading.open(flags.at("channels")), reading);
    });
  } else {
    constexpr int kChannelSlices = 4;  // 50 GBd
    const Network line = {.nodes = {{"from"}, {"to"}},
                          .links = {{.from = 0, .to = 1, .metres = 0}},
                          .format = "",
                          .notices = {},
                          .link_spans = {spans, spans}};
    OpticsSpec optics = optics_of(settings, bands_of(settings));
    optics.span_km = 1000;  // the spans are taken as they are given
    const BandLayout layout = {.slices = settings.slices.value_or(320), .bands = bands_of(settings)};
    const LineSystem line_system(line, optics, layout, kChannelSlices, /*coupling=*/0);
    setup.notices()->give_all(line_system.notices);
    for (const auto [hz, baud, watts] : line_system.full_load())
      carriers.push_back({hz / 1e12, baud / 1e9, to_db(1000 * watts)});
  }
  return signal_quality(setup, settings, carriers, spans);
}

}  // namespace eonsim
