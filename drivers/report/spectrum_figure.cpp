#include "report/spectrum_figure.h"

#include <algorithm>
#include <array>

#include "eonsim/support/error.h"

namespace eonsim {

Figure spectrum_figure(const SpectrumView& view) {
  const Spectrum& spectrum = view.spectrum;
  const SpectrumPlan& band = view.band;
  const Network& network = view.network;
  const std::string& moment = view.moment;
  const bool shared = view.is_shared;
  constexpr int kMostNames = 100;
  const int stride = shared ? 2 : 1;
  const int rows = spectrum.links() / stride;
  Table data = {"spectrum", {{"link"}, {"first_slice"}, {"slices"}, {"kind"}}};
  std::vector<std::string> names;
  for (int link = 0; link < spectrum.links(); link += stride) {
    const Link& ends = network.links[link / 2];
    names.push_back(cat(gnuplot_tic(cat(network.nodes[link % 2 == 0 ? ends.from : ends.to].name, shared ? " – " : " > ",
                                        network.nodes[link % 2 == 0 ? ends.to : ends.from].name)),
                        ' ', link / stride));
    if (view.outages != nullptr && view.outages->is_cut(link)) {
      data.rows.push_back({link / stride, 0, spectrum.slices(), "cut"});
      continue;
    }
    for (int slice = 0, first = 0; slice <= spectrum.slices(); ++slice) {
      if (slice < spectrum.slices() && !spectrum.is_free(link, slice)) continue;
      if (slice > first) data.rows.push_back({link / stride, first, slice - first, "occupied"});
      first = slice + 1;
    }
  }
  for (const auto& [link, first, count, reserved] : band.closed)
    data.rows.push_back({link / stride, first, count, reserved ? "reserved" : "absent"});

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
  std::vector<std::string> lanes;
  for (int lane = 0; band.lanes.count() > 1 && lane < band.lanes.count(); ++lane) {
    const SlicePlace place = band.lanes.locate(band.lanes.start(lane));
    lanes.push_back(cat('\'', band.lanes.cores > 1 ? std::to_string(place.core) : "",
                        band.lanes.bands > 1 ? std::array{"C", "L"}[place.band] : "", "' ",
                        band.lanes.start(lane) + band.lanes.slices / 2));
  }
  const std::int64_t percent =
      100 * spectrum.used_slices() / (std::int64_t{rows} * spectrum.slices() - spectrum.absent_slices());
  return {
      "spectrum",
      cat("Occupied slices ", moment, ": ", percent,
          "% of all. A channel needs the same free slices on every link of its path."),
      data,
      cat("set xrange [0:", spectrum.slices(), "]\nset yrange [", rows, "-0.5:-0.5]\nset xlabel ",
          gnuplot_text((lanes.empty() ? "slice (12.5 GHz each), " : "slices of each core and band, ") + moment), '\n',
          lanes.empty() ? "" : cat("set xtics (", join(lanes, ", "), ") scale 0\n"),
          rows <= kMostNames ? cat("set ytics (", join(names, ", "), ") font ',9' scale 0\n") : "set ylabel 'link'\n",
          "set key above\nunset grid\nset border 15\nset style fill solid noborder\nplot ", join(layers, ", ")),
      rows <= kMostNames ? 110 + 10 * std::max(rows, 10) : 600};
}

}  // namespace eonsim
