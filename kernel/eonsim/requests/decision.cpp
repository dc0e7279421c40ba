// The step of a run that is being watched, as for a trace. It copies out all that the trace shows before the run moves
// on.
#include "eonsim/requests/decision.h"

#include "eonsim/requests/request_run.h"

namespace eonsim {
namespace {

// With a shared spectrum, a link's number does not say which way the path crosses it.
std::vector<int> nodes_along(const Graph& graph, int source, std::span<const LinkId> links) {
  std::vector<int> nodes = {source};
  for (const LinkId link : links) {
    const bool runs_backward = graph.head(link) == nodes.back();
    nodes.push_back(graph.head(runs_backward ? link ^ 1U : link));
  }
  return nodes;
}

}  // namespace

Decision RequestRun::step() {
  const std::optional<Channel> channel = ask_heuristic();
  const Request request = next();
  Decision decision = {.time = request.time() / world_->per_hour,
                       .holding = holding() / world_->per_hour,
                       .from = request.from(),
                       .to = request.to(),
                       .size = size(),
                       .counts = counts()};
  if (channel) {
    check_placement(*channel);
    decision.route = {.nodes = nodes_along(*world_->graph, request.from(), request.links(channel->path)),
                      .first_slice = request.locate(channel->first),
                      .width = channel->width,
                      .gsnr_db = request.gsnr_db(*channel)};
  }
  decision.outcome = decide(channel);
  return decision;
}

}  // namespace eonsim
