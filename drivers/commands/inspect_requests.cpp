// A study keeps only its runs' results, so the run is made again here, request by request. One run serves both flags:
// it pauses at the moment of the plot.
#include "commands/inspect_requests.h"

#include <array>
#include <utility>

#include "eonsim/formats/text/files.h"
#include "eonsim/requests/request_run.h"
#include "eonsim/setup/request_world.h"
#include "report/spectrum_figure.h"

namespace eonsim {
namespace {

class RequestTrace {
 public:
  RequestTrace(const std::string& path, const RequestRun& run)
      : file_(path, OutputFile::Mode::kReplace),
        nodes_(run.world().graph->network().nodes),
        has_lanes_(run.spectrum().layout().count() > 1),
        has_gsnr_(run.paths().format_limit() == FormatLimit::kSnr) {
    file_.write(cat("time,from,to,holding,", run.by_width() ? "slices" : "gbps",
                    ",outcome,path,first_slice,width,warm_up", has_lanes_ ? ",core,band" : "",
                    has_gsnr_ ? ",gsnr_db" : "", "\n"));
  }

  // Goes on until the run has decided `until` requests or ends, and writes a row for each.
  void follow(RequestRun& run, std::int64_t until) {
    constexpr std::size_t kBufferBytes = 1 << 16;
    std::string lines;
    while (!run.finished() && run.number() < until) {
      lines += csv_row(row_of(run.step()));
      if (lines.size() > kBufferBytes) file_.write(std::exchange(lines, {}));
    }
    file_.write(lines);
  }

  void close() { file_.close(); }

 private:
  Cells row_of(const Decision& decision) const {
    Cell path;
    Cell first_slice;
    Cell width;
    Cell core;
    Cell band;
    Cell gsnr_db;
    if (const auto& route = decision.route) {
      std::vector<std::string> names;
      for (const int node : route->nodes) names.push_back(nodes_[node].name);
      path = join(names, " > ");
      first_slice = route->first_slice.slice;
      width = route->width;
      core = route->first_slice.core;
      band = route->first_slice.band == 0 ? "C" : "L";
      gsnr_db = route->gsnr_db;
    }
    Cells row = {decision.time, nodes_[decision.from].name, nodes_[decision.to].name, decision.holding, decision.size};
    row.insert(row.end(), {kOutcomeNames[static_cast<int>(decision.outcome)], path, first_slice, width});
    row.emplace_back(decision.counts ? 0 : 1);
    if (has_lanes_) row.insert(row.end(), {core, band});
    if (has_gsnr_) row.push_back(gsnr_db);
    return row;
  }

  OutputFile file_;
  const std::vector<Node>& nodes_;
  bool has_lanes_;
  bool has_gsnr_;
};

}  // namespace

void inspect_requests(const Session& session, const PoissonScenario& scenario) {
  const Arguments& arguments = session.arguments();
  if (!arguments.has("trace") && !arguments.has("spectrum-plot")) return;
  RequestRun run(make_world(session.setup(), scenario));
  std::optional<RequestTrace> trace;
  if (arguments.has("trace")) trace.emplace(arguments.text("trace"), run);
  if (arguments.has("spectrum-plot")) {
    const auto moment = arguments.number<std::int64_t>("spectrum-at", INT64_MAX, 0, INT64_MAX);
    if (trace) {
      trace->follow(run, moment);
    } else {
      run.advance(moment);
    }
    if (arguments.has("spectrum-at") && run.number() < moment)
      refuse_flag("spectrum-at", "the run has only ", run.number(), " requests");
    draw_to_file(spectrum_figure(run, cat("after ", run.number(), " requests")), arguments.text("spectrum-plot"),
                 "spectrum-plot");
  }
  if (!trace) return;
  trace->follow(run, INT64_MAX);
  trace->close();
}

}  // namespace eonsim
