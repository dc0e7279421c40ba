// Turns a spec into the rules that network/candidates.h goes by, with the user's routes and each link's noise.
#include "eonsim/setup/candidates.h"

#include <algorithm>
#include <utility>

#include "eonsim/formats/tables/routes.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/setup/networks.h"
#include "eonsim/setup/optics.h"

namespace eonsim {
namespace {

struct RoutesSpec {
  friend auto operator<=>(const RoutesSpec&, const RoutesSpec&) = default;

  NetworkSpec network;
  std::string file;
};

RouteTable make_routes(const Setup& setup, const RoutesSpec& spec) {
  return setup.files()->read(spec.network.columns, [&](ReadContext& reading) {
    return read_routes(reading.open(spec.file, kMaxRoutesBytes), reading, *get_graph(setup, spec.network));
  });
}

// Null without --routes.
std::shared_ptr<const RouteTable> get_routes(const Setup& setup, const CandidateSpec& spec) {
  if (spec.routes.empty()) return nullptr;
  auto routes = setup.cached(RoutesSpec{.network = spec.network, .file = spec.routes}, make_routes, /*capacity=*/2);
  std::size_t most = 0;
  for (const auto& [pair, of_pair] : *routes) most = std::max(most, of_pair.size());
  if (std::cmp_greater(most, spec.count)) {
    setup.notices()->give(
        cat(spec.routes, ": of up to ", most, " routes of a pair, the first ", spec.count, " are used (--paths)"));
  }
  return routes;
}

PathSet make_paths(const Setup& setup, const CandidateSpec& spec) {
  check_candidates(setup, spec);
  return {*get_graph(setup, spec.network), candidate_rules(setup, spec)};
}

}  // namespace

CandidateRules candidate_rules(const Setup& setup, const CandidateSpec& spec) {
  CandidateRules rules = {.count = spec.count,
                          .formats = *get_formats(setup, spec.formats),
                          .order = spec.order,
                          .routes = get_routes(setup, spec),
                          .for_requests = spec.for_requests,
                          .shared_spectrum = spec.shared_spectrum,
                          .no_regenerators = spec.no_regenerators,
                          .needs_disjoint_pair = spec.needs_disjoint_pair};
  if (spec.line) {
    // Under live physics, a path stays a candidate if it could work on an empty network.
    const auto line_system = get_line_system(setup, *spec.line);
    rules.noise_of_link = spec.formats.physics == Physics::kLive ? line_system->least_noise : line_system->worst_noise;
    rules.margin_db = spec.line->optics.margin;
  }
  return rules;
}

void check_candidates(const Setup& setup, const CandidateSpec& spec) {
  if (!get_routes(setup, spec)) check_path_count(*get_network(setup, spec.network), spec.count);
}

std::shared_ptr<const PathSet> get_paths(const Setup& setup, const CandidateSpec& spec) {
  return setup.cached(spec, make_paths, /*capacity=*/2);
}

}  // namespace eonsim
