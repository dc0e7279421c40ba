// The data have a row for each light-path on each of its links, for its guard, and for each other run of slices that
// are not free. The script draws each as a box. A shared spectrum gets one row of the figure for both directions.
#include "report/spectrum_figure.h"

#include <algorithm>
#include <array>
#include <ranges>

#include "eonsim/flows/state.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

struct DrawnLightpath {
  std::span<const LinkId> links;
  int first;
  int width;  // guard included
};

// A run's spectrum at one moment.
struct SpectrumView {
  const Spectrum& spectrum;
  const SpectrumPlan& plan;
  const Network& network;
  std::vector<DrawnLightpath> lightpaths;
  bool is_shared;          // whether both directions of a link share one spectrum
  const Outages* outages;  // null without failures
  std::string moment;
};

int links_per_row(const SpectrumView& view) { return view.is_shared ? 2 : 1; }

// The columns are the figure's row, the first slice, the number of slices, why they are not free, and the number of the
// light-path that has them.
Table taken_ranges(const SpectrumView& view) {
  const int stride = links_per_row(view);
  const int guard = view.plan.guard;
  const auto is_cut = [&](int link) { return view.outages != nullptr && view.outages->is_cut(link); };
  Table data = {"spectrum", {{"link"}, {"first_slice"}, {"slices"}, {"kind"}, {"lightpath"}}};
  // What is left in this after the light-paths and the closed slices is held for backups.
  Spectrum rest = view.spectrum;
  for (const auto& [number, lightpath] : std::views::enumerate(view.lightpaths)) {
    const int lit = lightpath.width - guard;
    for (const LinkId link : lightpath.links) {
      if (is_cut(link)) continue;
      rest.toggle_uncounted({.link = link, .first = lightpath.first, .count = lightpath.width, .reserved = false});
      data.rows.push_back({link / stride, lightpath.first, lit, "occupied", number});
      if (guard > 0) data.rows.push_back({link / stride, lightpath.first + lit, guard, "guard", number});
    }
  }
  for (const ClosedSlices& closed : view.plan.closed) {
    rest.toggle_uncounted(closed);
    data.rows.push_back(
        {closed.link / stride, closed.first, closed.count, closed.reserved ? "reserved" : "absent", {}});
  }
  for (int link = 0; link < rest.links(); link += stride) {
    if (is_cut(link)) {
      data.rows.push_back({link / stride, 0, rest.slices(), "cut", {}});
      continue;
    }
    // A free slice, or the end of the band, closes the run that began at `first`.
    int first = 0;
    for (int slice = 0; slice <= rest.slices(); ++slice) {
      if (slice < rest.slices() && !rest.is_free(link, slice)) continue;
      if (slice > first) data.rows.push_back({link / stride, first, slice - first, "backup", {}});
      first = slice + 1;
    }
  }
  return data;
}

std::vector<std::string> link_tics(const SpectrumView& view) {
  const int stride = links_per_row(view);
  std::vector<std::string> tics;
  for (int link = 0; link < view.spectrum.links(); link += stride) {
    const Link& ends = view.network.links[link / 2];
    const bool is_forward = link % 2 == 0;
    const std::string& from = view.network.nodes[is_forward ? ends.from : ends.to].name;
    const std::string& to = view.network.nodes[is_forward ? ends.to : ends.from].name;
    tics.push_back(cat(gnuplot_tic(cat(from, view.is_shared ? " – " : " > ", to)), ' ', link / stride));
  }
  return tics;
}

// A tic in the middle of each core and band. There is none if the links have only one.
std::vector<std::string> lane_tics(const SpectrumPlan& plan) {
  if (plan.layout.count() <= 1) return {};
  std::vector<std::string> tics;
  for (int lane = 0; lane < plan.layout.count(); ++lane) {
    const SlicePlace place = plan.layout.locate(plan.layout.start(lane));
    tics.push_back(cat('\'', plan.layout.cores > 1 ? std::to_string(place.core) : "",
                       plan.layout.bands > 1 ? std::array{"C", "L"}[place.band] : "", "' ",
                       plan.layout.start(lane) + plan.layout.slices / 2));
  }
  return tics;
}

// Only the kinds that occur get a layer, and so an entry in the key. The first layer is empty, so that there is one.
std::vector<std::string> spectrum_layers(const Table& data) {
  std::vector<std::string> layers = {"NaN notitle"};
  const auto add = [&](const std::string& kind, const char* colour_column, const std::string& style) {
    if (std::ranges::none_of(data.rows, [&](const Cells& row) { return *row[3].text() == kind; })) return;
    layers.push_back(cat("data using 2:(strcol(4) eq '", kind, "' ? $1 : NaN):2:($2 + $3):($1 - 0.42):($1 + 0.42)",
                         colour_column, " with boxxyerror ", style));
  };
  // The white edge parts neighbours that have the same colour and no guard.
  add("occupied", ":(strcol(5) ne '' ? colour($5) : 0)",
      "lc rgb variable lw 0.3 fs solid border lc rgb '#ffffff' notitle");
  if (layers.size() > 1) layers.emplace_back("keyentry with boxes lc rgb '#0072b2' title 'light-paths'");
  for (const auto& [kind, colour] : {std::pair("guard", "#a0a0a0"),
                                     {"backup", "#cc79a7"},
                                     {"cut", "#d55e00"},
                                     {"reserved", "#e69f00"},
                                     {"absent", "#333333"}}) {
    add(kind, "", cat("lc rgb '", colour, "' title '", kind, "'"));
  }
  return layers;
}

Figure figure_of(const SpectrumView& view) {
  constexpr int kMostNamedLinks = 100;
  const Spectrum& spectrum = view.spectrum;
  const int rows = spectrum.links() / links_per_row(view);
  const bool names_links = rows <= kMostNamedLinks;
  const Table data = taken_ranges(view);
  const std::vector<std::string> lanes = lane_tics(view.plan);

  std::string script = cat("set xrange [0:", spectrum.slices(), "]\nset yrange [", rows, "-0.5:-0.5]\n");
  const char* axis = lanes.empty() ? "slice (12.5 GHz each), " : "slices of each core and band, ";
  script += cat("set xlabel ", gnuplot_text(axis + view.moment), '\n');
  if (!lanes.empty()) script += cat("set xtics (", join(lanes, ", "), ") scale 0\n");
  script +=
      names_links ? cat("set ytics (", join(link_tics(view), ", "), ") font ',9' scale 0\n") : "set ylabel 'link'\n";
  script += R"(array colours[7] = [0x0072b2, 0x009e73, 0x56b4e9, 0x003f66, 0x7fd1b0, 0x2a8fbd, 0x00694d]
colour(lightpath) = colours[int(lightpath) % 7 + 1]
)";
  script += "set key above\nunset grid\nset border 15\nset style fill solid noborder\nplot " +
            join(spectrum_layers(data), ", ");

  const std::int64_t percent_used =
      100 * spectrum.used_slices() / (std::int64_t{rows} * spectrum.slices() - spectrum.absent_slices());
  return {.name = "spectrum",
          .caption = cat("Occupied slices ", view.moment, ": ", percent_used,
                         "% of all. A light-path has the same slices, and colour, on every link of its path."),
          .data = data,
          .script = script,
          .height = names_links ? 110 + 10 * std::max(rows, 10) : 600};
}

}  // namespace

Figure spectrum_figure(const FlowWorld& world, const State& state, const std::string& moment) {
  const PathSet& paths = state.ledger.paths();
  std::vector<DrawnLightpath> lightpaths;
  for (int pair = 0; pair < paths.pairs(); ++pair) {
    for (const Lightpath& lightpath : state.ledger.lightpaths(pair)) {
      const auto [rank, first, width] = lightpath.channel;
      lightpaths.push_back({.links = paths.links(paths.candidates(pair).first + rank), .first = first, .width = width});
    }
  }
  return figure_of({.spectrum = state.ledger.spectrum(),
                    .plan = *world.spectrum_plan,
                    .network = world.graph->network(),
                    .lightpaths = std::move(lightpaths),
                    .is_shared = false,
                    .outages = state.failure_state ? &state.failure_state->outages : nullptr,
                    .moment = moment});
}

Figure spectrum_figure(const RequestRun& run, const std::string& moment) {
  const RequestWorld& world = run.world();
  const ConnectionTable& connections = run.plane().connections();
  std::vector<DrawnLightpath> lightpaths;
  // At the run's end nobody has left since the last arrival, not even a request that is held for no time.
  for (const Slot slot : connections.live(run.finished() ? -HUGE_VAL : run.time())) {
    const Placement& placement = connections[slot];
    lightpaths.push_back(
        {.links = run.paths().links(placement.path), .first = placement.first, .width = placement.width});
  }
  return figure_of({.spectrum = run.spectrum(),
                    .plan = *world.spectrum_plan,
                    .network = world.graph->network(),
                    .lightpaths = std::move(lightpaths),
                    .is_shared = world.shared_spectrum,
                    .outages = run.outages(),
                    .moment = moment});
}

}  // namespace eonsim
