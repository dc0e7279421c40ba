#include "eonsim/study/signal_quality.h"

#include <algorithm>

#include "eonsim/formats/tables/carriers.h"
#include "eonsim/network/names.h"
#include "eonsim/settings/axis.h"

namespace eonsim {

std::vector<Span> spans_between(const Inputs& inputs, const CommonSettings& settings, const std::string& from,
                                const std::string& to) {
  CommonSettings with_spans = settings;
  with_spans.physics = "full-load";
  const auto graph = inputs.graph(with_spans);
  const NodeNames names(graph->network());
  std::vector<LinkId> links;
  std::vector<std::uint16_t> hops;
  const int source = names.of_flag(from, "from");
  if (Yen(*graph, names.of_flag(to, "to"), PathOrder::kLength).find(source, 1, links, hops) == 0)
    refuse_flag("to", "no path leads from ", quote(from), " to ", quote(to));
  const auto all = spans_of_links(graph->network(), settings);
  std::vector<Span> spans;
  for (const LinkId link : links) spans.insert(spans.end(), all[link].begin(), all[link].end());
  return spans;
}

std::vector<SignalQuality> signal_quality(const Inputs& inputs, const CommonSettings& settings,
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
  const Fibre fibre(settings);
  inputs.announce(fibre.check(lit, spans));
  std::vector<SignalQuality> all;
  for (const Noise& noise : Comb(fibre, lit, lit).noise(spans)) {
    if (!(noise.total() < 1e100 && noise.interference >= 0))
      refuse_flag("raman", "scattering at this power is past the formulas' range");
    all.push_back(
        {carriers[all.size()].freq_thz, -to_db(noise.amplifiers), -to_db(noise.interference), -to_db(noise.total())});
  }
  return all;
}

std::vector<SignalQuality> signal_quality(const Inputs& inputs, const CommonSettings& settings, const Flags& flags) {
  if (flags.contains("spans") == flags.contains("from") || flags.contains("from") != flags.contains("to"))
    refuse_flag("spans", "give either it, or --from and --to");
  std::vector<Span> spans;
  if (flags.contains("from")) {
    spans = spans_between(inputs, settings, flags.at("from"), flags.at("to"));
  } else {
    for (const double km : number_list("spans", flags.at("spans"), 0.001, 1000)) spans.push_back({km});
  }
  std::vector<Carrier> carriers;
  if (flags.contains("channels")) {
    if (settings.launch_power)
      refuse_flag("launch-power", "it cannot be combined with --channels, which have their own");
    ReadContext reading(settings.columns);
    carriers = read_carriers(reading.open(flags.at("channels")), reading);
    inputs.announce(reading.notices);
  } else {
    const Network line = {{{"from"}, {"to"}}, {{0, 1, 0}}, "", {}, {}, {spans, spans}};
    CommonSettings whole = settings;
    whole.span_km = 1000;
    const LineSystem line_system(line, whole, {settings.slices.value_or(320), settings.bands == "C+L" ? 2 : 1}, 4, 0);
    inputs.announce(line_system.notices);
    for (const auto [hz, baud, watts] : line_system.full_load())
      carriers.push_back({hz / 1e12, baud / 1e9, to_db(1000 * watts)});
  }
  return signal_quality(inputs, settings, carriers, spans);
}

}  // namespace eonsim
