// The one place where a scenario's words and lists are parsed for a run. Nothing here reads a file.
#include "eonsim/setup/specs.h"

#include <cmath>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/physics/line_system.h"
#include "eonsim/settings/axis.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

// What only the request model can set. The paper's model has these values.
struct ModelChoices {
  const Preset* preset = presets().data();
  int cores = 1;
  double coupling = 0;
  bool shared_spectrum = false;
  double hours_per_unit = 1;
};

CommonSpec common_spec_with(const CommonSettings& settings, const ModelChoices& model) {
  const NetworkSpec network = network_spec_of(settings);
  const BandSpec band = band_spec_of(settings, model.cores);
  const FormatsSpec formats = {.file = settings.modulations,
                               .columns = settings.columns,
                               .preset = model.preset,
                               .physics = physics_of(settings)};
  std::optional<LineSpec> line;
  if (formats.physics != Physics::kReach)
    line = {.band = band, .formats = formats, .optics = optics_of(settings, band.bands), .coupling = model.coupling};
  std::optional<FailureSpec> failures;
  if (has_failures(settings)) {
    failures = {.network = network,
                .script = settings.failures,
                .rate = settings.failure_rate,
                .repair_hours = settings.repair,
                .hours_per_unit = model.hours_per_unit};
  }
  static const OpticsSpec usual_optics = optics_of({});
  return {.candidates = {.network = network,
                         .formats = formats,
                         .count = *settings.paths,
                         .routes = settings.routes,
                         .line = line,
                         .shared_spectrum = model.shared_spectrum},
          .spectrum = {.band = band,
                       .guard = *settings.guard,
                       .shared = model.shared_spectrum,
                       .reserved = settings.reserved},
          .failures = failures,
          .seed = settings.seed,
          .has_own_optics = optics_of(settings) != usual_optics,
          .has_crosstalk = model.coupling > 0};
}

Mbps resolution_of(const Scenario& scenario) {
  const double mbps = *scenario.resolution * 1000;
  const auto whole_mbps = static_cast<Mbps>(std::llround(mbps));
  if (std::abs(mbps - whole_mbps) > 1e-6)
    refuse_flag("resolution", *scenario.resolution, " is not a multiple of 0.001 Gb/s");
  return whole_mbps;
}

DrawnTrafficSpec drawn_traffic_of(const PoissonScenario& scenario) {
  DrawnTrafficSpec spec = {.requests = scenario.requests,
                           .erlang = scenario.erlang,
                           .holding_hours = scenario.holding,
                           .truncated = preset_of(scenario).truncated && !scenario.no_truncate,
                           .by_width = !scenario.widths.empty(),
                           .demands = scenario.demands};
  if (spec.by_width) {
    spec.sizes = number_list("widths", scenario.widths, 1, kMaxSlices);
    for (const double width : spec.sizes) {
      if (width != std::trunc(width)) refuse_flag("widths", width, " is not a whole number of slices");
    }
  } else {
    spec.sizes = number_list("rates", scenario.rates, 0.001, 1e6);
  }
  if (scenario.rate_weights.empty()) return spec;
  spec.weights = number_list("rate-weights", scenario.rate_weights, 0, 1e15);
  if (spec.weights.size() != spec.sizes.size()) {
    refuse_flag("rate-weights", "there are ", spec.weights.size(), " weights for the ", spec.sizes.size(),
                " values of ", spec.by_width ? "--widths" : "--rates");
  }
  return spec;
}

}  // namespace

NetworkSpec network_spec_of(const CommonSettings& settings) {
  return {.name = settings.network,
          .cities = settings.cities,
          .columns = settings.columns,
          .default_km = settings.default_km,
          .route_factor = settings.route_factor,
          .link_slices = settings.link_slices,
          .with_spans = physics_of(settings) != Physics::kReach,
          .custom = settings.custom_network};
}

BandSpec band_spec_of(const CommonSettings& settings, int cores) {
  return {
      .network = network_spec_of(settings), .slices = *settings.slices, .bands = bands_of(settings), .cores = cores};
}

CommonSpec common_spec_of(const Scenario& scenario) {
  return common_spec_with(scenario, {.hours_per_unit = scenario.iteration_hours});
}

CommonSpec common_spec_of(const PoissonScenario& scenario) {
  constexpr double kUsualCoupling = 1e-10;
  const double coupling = scenario.coupling.value_or(has_known_core_layout(scenario.cores) ? kUsualCoupling : 0);
  CommonSpec spec = common_spec_with(scenario, {.preset = &preset_of(scenario),
                                                .cores = scenario.cores,
                                                .coupling = coupling,
                                                .shared_spectrum = scenario.bidirectional});
  spec.candidates.order = order_of(scenario.order);
  spec.candidates.for_requests = true;
  spec.candidates.no_regenerators = scenario.no_regenerators;
  spec.candidates.needs_disjoint_pair = has_backups(protection_of(scenario));
  return spec;
}

FlowTrafficSpec traffic_spec_of(const Scenario& scenario) {
  return {.roles = {.network = network_spec_of(scenario),
                    .dcs = scenario.dcs,
                    .dc_nodes = scenario.dc_nodes,
                    .gdp = gdp_of(scenario)},
          .recording = scenario.traffic,
          .load = scenario.load,
          .iterations = scenario.iterations,
          .resolution = resolution_of(scenario),
          .service_weight = scenario.service_weight,
          .seed = scenario.seed};
}

ForecastSpec forecast_spec_of(const Scenario& scenario) {
  return {
      .traffic = traffic_spec_of(scenario), .kind = forecast_kind_of(scenario), .plug_in = scenario.custom_forecaster};
}

RelocationSpec relocation_spec_of(const Scenario& scenario) {
  return {.policy = scenario.custom_policy ? scenario.custom_policy : find_policy(scenario.policy).policy,
          .t_start = scenario.t_start,
          .alpha = scenario.alpha.value_or(1),
          .beta_r = scenario.beta_r.value_or(0),
          .beta_t = scenario.beta_t.value_or(0),
          .dc_load = dc_load_of(scenario)};
}

FlowWorldSpec world_spec_of(const Scenario& scenario) {
  refuse_conflicts(features_of(scenario));
  if (bands_of(scenario) == 2 && 2 * *scenario.slices >= kMaxSlices)
    refuse_flag("bands", "in the paper's model, two bands can have up to ", (kMaxSlices - 1) / 2, " slices each");
  return {.common = common_spec_of(scenario),
          .traffic = traffic_spec_of(scenario),
          .allocator = allocator_kind_of(scenario),
          .max_moves = scenario.max_moves,
          .plug_in = scenario.custom_allocator};
}

RequestWorldSpec world_spec_of(const PoissonScenario& scenario) {
  refuse_conflicts(features_of(scenario));
  return {.common = common_spec_of(scenario),
          .warm_up = scenario.warm_up,
          .replay = scenario.replay,
          .drawn = scenario.replay.empty() ? drawn_traffic_of(scenario) : DrawnTrafficSpec(),
          .protection = protection_of(scenario),
          .resumes = scenario.resume,
          .heuristic = scenario.heuristic,
          .plug_in = scenario.custom_heuristic,
          .stateful_plug_in = scenario.custom_stateful_heuristic};
}

}  // namespace eonsim
