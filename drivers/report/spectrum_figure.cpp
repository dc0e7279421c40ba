// The data have a row for each run of slices that are not free, and the script draws each as a box. A shared spectrum
// gets one row of the figure for both directions of a link.
#include "report/spectrum_figure.h"

#include <algorithm>
#include <array>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

int links_per_row(const SpectrumView& view) { return view.is_shared ? 2 : 1; }

// The columns are the figure's row, the first slice, the number of slices, and why they are not free.
Table taken_ranges(const SpectrumView& view) {
  const Spectrum& spectrum = view.spectrum;
  const int stride = links_per_row(view);
  Table data = {"spectrum", {{"link"}, {"first_slice"}, {"slices"}, {"kind"}}};
  for (int link = 0; link < spectrum.links(); link += stride) {
    if (view.outages != nullptr && view.outages->is_cut(link)) {
      data.rows.push_back({link / stride, 0, spectrum.slices(), "cut"});
      continue;
    }
    // A free slice, or the end of the band, closes the run that began at `first`.
    int first = 0;
    for (int slice = 0; slice <= spectrum.slices(); ++slice) {
      if (slice < spectrum.slices() && !spectrum.is_free(link, slice)) continue;
      if (slice > first) data.rows.push_back({link / stride, first, slice - first, "occupied"});
      first = slice + 1;
    }
  }
  for (const auto& [link, first, count, reserved] : view.plan.closed)
    data.rows.push_back({link / stride, first, count, reserved ? "reserved" : "absent"});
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
  for (const auto& [kind, colour] : {std::pair<std::string, std::string>("occupied", "#0072b2"),
                                     {"cut", "#d55e00"},
                                     {"reserved", "#e69f00"},
                                     {"absent", "#bbbbbb"}}) {
    if (std::ranges::none_of(data.rows, [&own = kind](const Cells& row) { return *row[3].text() == own; })) continue;
    layers.push_back(cat("data using 2:(strcol(4) eq '", kind,
                         "' ? $1 : NaN):2:($2 + $3):($1 - 0.42):($1 + 0.42) with boxxyerror lc rgb '", colour,
                         "' title '", kind, "'"));
  }
  return layers;
}

}  // namespace

Figure spectrum_figure(const SpectrumView& view) {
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
  script += "set key above\nunset grid\nset border 15\nset style fill solid noborder\nplot " +
            join(spectrum_layers(data), ", ");

  const std::int64_t percent_used =
      100 * spectrum.used_slices() / (std::int64_t{rows} * spectrum.slices() - spectrum.absent_slices());
  return {.name = "spectrum",
          .caption = cat("Occupied slices ", view.moment, ": ", percent_used,
                         "% of all. A channel needs the same free slices on every link of its path."),
          .data = data,
          .script = script,
          .height = names_links ? 110 + 10 * std::max(rows, 10) : 600};
}

}  // namespace eonsim
