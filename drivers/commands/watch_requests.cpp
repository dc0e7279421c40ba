#include "commands/watch_requests.h"

#include <array>
#include <utility>

#include "eonsim/formats/text/files.h"
#include "eonsim/requests/request_run.h"
#include "report/spectrum_figure.h"

namespace eonsim {
namespace {

// Decides requests until so many are done, with a row for each.
void trace_requests(RequestRun& run, std::int64_t until, OutputFile& file) {
  const Graph& graph = *run.world().graph;
  const auto& nodes = graph.network().nodes;
  std::string lines;
  while (!run.finished() && run.number() < until) {
    const Request request = run.next();
    Cells row = {request.time(),
                 nodes[request.from()].name,
                 nodes[request.to()].name,
                 run.holding(),
                 run.size(),
                 {},
                 {},
                 {},
                 {},
                 run.counts() ? 0 : 1};
    const std::optional<Channel> channel = run.ask_heuristic();
    const Lanes& lanes = run.spectrum().lanes();
    const SlicePlace place = lanes.locate(channel ? channel->first : 0);
    if (lanes.count() > 1)
      row.insert(row.end(), {channel ? place.core : Cell(), channel ? std::array{"C", "L"}[place.band] : Cell()});
    if (!run.world().paths->gsnr_of_path.empty()) row.push_back(channel ? request.gsnr_db(*channel) : Cell());
    row[5] = kFateNames[static_cast<int>(run.decide(channel))];
    if (channel) {
      // With a shared spectrum a link's number does not say which way it is crossed.
      int at = request.from();
      std::string route = nodes[at].name;
      for (const LinkId link : request.links(channel->path))
        route += " > " + nodes[at = graph.head(link) != at ? graph.head(link) : graph.head(link ^ 1U)].name;
      std::tie(row[6], row[7], row[8]) = std::tuple(route, place.slice, channel->width);
    }
    lines += csv_row(row);
    if (lines.size() > 1 << 16) file.write(std::exchange(lines, {}));
  }
  file.write(lines);
}

}  // namespace

void watch_requests(const Session& session, const PoissonScenario& scenario) {
  const Arguments& arguments = session.arguments();
  if (!arguments.has("trace") && !arguments.has("spectrum-plot")) return;
  RequestRun run(session.inputs().world(scenario));
  std::optional<OutputFile> file;
  if (arguments.has("trace")) {
    file.emplace(arguments.text("trace"), OutputFile::Mode::kReplace);
    file->write(cat("time,from,to,holding,", run.by_width() ? "slices" : "gbps",
                    ",outcome,path,first_slice,width,warm_up", run.spectrum().lanes().count() > 1 ? ",core,band" : "",
                    run.world().paths->gsnr_of_path.empty() ? "" : ",gsnr_db", "\n"));
  }
  if (arguments.has("spectrum-plot")) {
    const auto moment = arguments.number<std::int64_t>("spectrum-at", INT64_MAX, 0, INT64_MAX);
    file ? trace_requests(run, moment, *file) : run.advance(moment);
    if (arguments.has("spectrum-at") && run.number() < moment)
      refuse("--spectrum-at: the run has only ", run.number(), " requests");
    const RequestWorld& world = run.world();
    draw_to_file(spectrum_figure(run.spectrum(), *world.band, world.graph->network(), world.shared_spectrum,
                                 cat("after ", run.number(), " requests")),
                 arguments.text("spectrum-plot"), "--spectrum-plot");
  }
  if (!file) return;
  trace_requests(run, INT64_MAX, *file);
  file->close();
}

}  // namespace eonsim
