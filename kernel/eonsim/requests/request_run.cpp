#include "eonsim/requests/poisson.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "eonsim/requests/arrivals.h"
#include "eonsim/requests/calendar.h"
#include "eonsim/requests/heuristics.h"
#include "eonsim/settings/axis.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

// It fits a register.
struct Departure {
  std::uint32_t path;
  std::uint16_t first;
  std::uint16_t width;
};

}  // namespace

std::vector<Modulation> deeprmsa_modulations() {
  return {{12'500, 1, Modulation::kAnyDistance}, {25'000, 1, 2'500'000}, {37'500, 1, 1'250'000}, {50'000, 1, 625'000}};
}

Demands::Demands(const PoissonScenario& scenario, std::span<const Modulation> formats) {
  const bool by_width = !scenario.widths.empty();
  if (by_width && !scenario.rates.empty()) refuse("--widths: give either --rates or --widths");
  size = by_width ? number_list("widths", scenario.widths, 1, kMaxSlices)
                  : number_list("rates", scenario.rates, 0.001, 1e6);
  for (const double demand : size) {
    if (by_width && demand != std::trunc(demand)) refuse("--widths: ", demand, " is not a whole number of slices");
    int narrowest = INT32_MAX;
    for (const Modulation& format : formats) {
      widths.push_back(by_width ? static_cast<int>(demand) + *scenario.guard
                                : format.width(static_cast<Mbps>(std::llround(demand * 1000)), *scenario.guard));
      narrowest = std::min(narrowest, widths.back());
    }
    if (narrowest > *scenario.slices) {
      refuse(by_width ? "--widths: " : "--rates: ", demand, " takes ", narrowest,
             " slices with the guard, and --slices is ", *scenario.slices);
    }
  }
}

[[gnu::flatten]] PoissonMetrics simulate_poisson(const PoissonScenario& scenario, const PathSet& paths,
                                                 const Kernels& kernels) {
  const Stopwatch watch;
  const Demands demands(scenario, paths.formats);
  const Heuristic& heuristic =
      scenario.custom_heuristic ? *scenario.custom_heuristic : heuristic_named(scenario.heuristic);
  Spectrum spectrum(paths.directed_links, *scenario.slices, *scenario.guard, kernels);
  Arrivals arrivals(scenario, paths.nodes, static_cast<int>(demands.size.size()));
  Calendar<Departure> departures(scenario.erlang);

  double blocked = 0;
  double asked = 0;
  double lost = 0;
  double occupied = 0;
  for (std::int64_t count = -*scenario.warm_up; count < scenario.requests; ++count) {
    if (count == 0) blocked = asked = lost = occupied = 0;
    const Arrival& arrival = arrivals.next();
    departures.drain(arrival.time,
                     [&](const Departure& gone) { spectrum.release(paths.links(gone.path), gone.first, gone.width); });
    occupied += static_cast<double>(spectrum.used_slices());
    asked += demands.size[arrival.demand];

    const Request request(Routes(paths, spectrum, arrival.pair),
                          &demands.widths[arrival.demand * paths.formats.size()]);
    const std::optional<Channel> channel = heuristic.place(request);
    if (!channel) {
      ++blocked;
      lost += demands.size[arrival.demand];
      continue;
    }
    if (scenario.custom_heuristic) request.check_free(*channel);
    if (channel->width != request.needs(channel->path)) {
      fail("illegal channel: ", channel->width, " slices, where the request needs ", request.needs(channel->path));
    }
    const std::uint32_t path = paths.first_path_of_pair[arrival.pair] + channel->path;
    spectrum.occupy(paths.links(path), channel->first, channel->width);
    departures.add(arrival.departure,
                   {path, static_cast<std::uint16_t>(channel->first), static_cast<std::uint16_t>(channel->width)});
  }

  const auto requests = static_cast<double>(scenario.requests);
  const double all_slices = (scenario.bidirectional ? 0.5 : 1.0) * spectrum.links() * spectrum.slices();
  return {blocked / requests, lost / asked, occupied / requests / all_slices, requests, watch.seconds()};
}

}  // namespace eonsim
