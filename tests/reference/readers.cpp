// Each reader gets a tiny network to refer to, and what it accepts is checked against what it promises.
#include "reference/readers.h"

#include <absl/strings/str_split.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/formats/networks/networks.h"
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/tables/carriers.h"
#include "eonsim/formats/tables/failures.h"
#include "eonsim/formats/tables/modulations.h"
#include "eonsim/formats/tables/recordings.h"
#include "eonsim/formats/tables/replay.h"
#include "eonsim/formats/tables/reservations.h"
#include "eonsim/formats/tables/routes.h"
#include "eonsim/formats/tables/series.h"
#include "eonsim/formats/text/config.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/settings/axis.h"
#include "eonsim/support/limits.h"
#include "reference/naive_network.h"
#include "reference/packing.h"
#include "reference/samples.h"

namespace eonsim {
namespace {

void promise(bool kept, const char* what) {
  if (!kept) throw std::logic_error(what);
}

void check_network(const Network& network) {
  std::set<std::string> names;
  for (const Node& node : network.nodes) promise(names.insert(node.name).second, "names are distinct");
  for (const Link& link : network.links) {
    promise(link.from != link.to && std::max(link.from, link.to) < std::ssize(network.nodes), "links join two nodes");
    promise(link.metres >= 0 && link.metres <= std::int64_t{kMaxLinkKm} * 1000, "lengths are in range");
  }
}

// Three nodes in a line, with two parallel links between the last two.
const Graph& small_graph() {
  static const Graph graph(network_of({{0, 1, 1}, {1, 2, 1}, {1, 2, 2}}));
  return graph;
}

void check_routes(const RouteTable& routes) {
  const Graph& graph = small_graph();
  const PathSet paths(graph, {.count = 3, .routes = std::make_shared<RouteTable>(routes)});
  for (const auto& [pair, listed] : routes)
    promise(graph.head(listed[0].back()) == pair % graph.nodes() && paths.count(pair) > 0,
            "routes end at their target");
}

void check_reservations(Lines lines, ReadContext& reading) {
  constexpr int kDirectedLinks = 6;
  constexpr int kSlices = 20;
  const std::vector<ClosedSlices> closed = read_reservations(
      std::move(lines), reading, small_graph(), std::vector(kDirectedLinks, kSlices), /*shared_spectrum=*/false);
  // The table throws if any two overlap.
  const naive::SliceTable table(kDirectedLinks, {.slices = kSlices, .guard = 0, .closed = closed});
}

void check_failures(Lines lines, ReadContext& reading) {
  const std::vector is_dc = {true, false, false};
  for (const Outage& outage : read_failures(std::move(lines), reading, small_graph(), is_dc, /*unit_hours=*/0.25))
    promise(outage.start >= 0 && outage.end >= outage.start, "outages end after they start");
}

void check_replay(Lines lines, ReadContext& reading) {
  const int nodes = small_graph().nodes();
  ReplayReader replay(std::move(lines), reading, small_graph().network());
  while (const auto request = replay.next()) {
    const bool joins_two_nodes = request->pair / nodes != request->pair % nodes;
    promise(request->holding >= 0 && request->size > 0 && joins_two_nodes, "requests are sound");
    const double magnitude = std::abs(request->time) + request->holding;
    promise(request->departure >= request->time &&
                std::abs(request->time + request->holding - request->departure) <= 1e-14 * magnitude + 1e-300,
            "a request leaves after its holding time");
  }
}

// Packs the bytes in two members.
void check_gzip(std::string_view bytes) {
  const std::string plain = Lines::of_text("file", bytes).rest();
  if (bytes.starts_with("\x1f\x8b")) return;  // what is packed twice is not read
  const std::size_t half = bytes.size() / 2;
  const std::string packed = gzipped(bytes.substr(0, half)) + gzipped(bytes.substr(half));
  promise(Lines::of_text("file", packed).rest() == plain, "gzip changes no line");
}

std::string workbook_of_parts(std::string_view bytes) {
  std::vector<std::string> parts = absl::StrSplit(std::string(bytes), "@@");
  parts.resize(4);
  return workbook_of({.sheet = parts[0], .shared_strings = parts[1], .styles = parts[2], .workbook = parts[3]});
}

void read(Reader reader, Lines lines) {
  ReadContext reading(reader == Reader::kNumberedColumns ? "from=2,to=1,km=3:m" : "");
  reading.link_slices = reader == Reader::kNetwork;
  reading.link_spans = reader == Reader::kNetwork;
  switch (reader) {
    case Reader::kConfig:
      for (const ConfigEntry& entry : read_config("file", lines.rest()))
        promise(entry.name.empty() || !entry.text(/*flag_takes_list=*/true).empty(), "keys have values");
      break;
    case Reader::kNetwork:
    case Reader::kNumberedColumns:
      check_network(build_network(read_draft("file", lines.rest(), reading), std::nullopt, {100.0}, reading));
      break;
    case Reader::kRoutes:
      check_routes(read_routes(std::move(lines), reading, small_graph()));
      break;
    case Reader::kReserved:
      check_reservations(std::move(lines), reading);
      break;
    case Reader::kFailures:
      check_failures(std::move(lines), reading);
      break;
    case Reader::kReplay:
      check_replay(std::move(lines), reading);
      break;
    case Reader::kMatrix:
      parse_sndlib_native("file", lines.rest());
      break;
    case Reader::kRange:
      number_list("flag", lines.rest(), -1e9, 1e9);
      break;
    case Reader::kCities:
      check_network(build_network(read_draft("links", "from,to,km\nA,B,\n", reading),
                                  read_cities(std::move(lines), reading), {100.0}, reading));
      break;
    case Reader::kTraffic: {
      const Recording recording = read_recording_table(std::move(lines), network_of({{0, 1, 1}, {1, 2, 1}}), reading);
      for (const auto& flow : recording.flows) promise(flow.mbps >= 0 && std::isfinite(flow.mbps), "rates are finite");
      break;
    }
    case Reader::kSeries:
      for (const double value : read_series(std::move(lines), reading, ""))
        promise(std::isfinite(value), "values are finite");
      break;
    case Reader::kModulations:
      for (const Modulation& format : read_modulations(std::move(lines), reading))
        promise(format.rate > 0 && format.slices > 0 && (format.reach_metres > 0 || std::isfinite(format.snr_db)),
                "formats are positive");
      break;
    case Reader::kChannels:
      for (const Carrier& carrier : read_carriers(std::move(lines), reading))
        promise(carrier.freq_thz > 0 && carrier.baud_gbd > 0 && std::isfinite(carrier.power_dbm), "channels are sound");
      break;
    case Reader::kGzip:
    case Reader::kWorkbookParts:
    case Reader::kCount:
      break;  // these name no reader of lines
  }
}

}  // namespace

bool try_reader(Reader reader, std::string_view bytes) {
  try {
    if (reader == Reader::kGzip) {
      check_gzip(bytes);
    } else if (reader == Reader::kWorkbookParts) {
      read(Reader::kSeries, Lines::of_text("file", workbook_of_parts(bytes), kMaxFileBytes));
    } else {
      read(reader, Lines::of_text("file", bytes, kMaxFileBytes));
    }
    return true;
  } catch (const BadInput&) {
    return false;
  }
}

}  // namespace eonsim
