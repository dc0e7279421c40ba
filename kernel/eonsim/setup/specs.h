// Scenarios, parsed into enums and small structs. Each spec holds all that one thing is made from. Where runs share
// that thing, such as a set of paths, the spec is its key in the cache (see setup.h). A spec that needs another thing
// holds its spec. Members mean what the flags of the same names mean.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/formats/networks/network_spec.h"
#include "eonsim/physics/optics_spec.h"
#include "eonsim/settings/choices.h"
#include "eonsim/settings/presets.h"

namespace eonsim {

struct FormatsSpec {
  friend auto operator<=>(const FormatsSpec&, const FormatsSpec&) = default;

  std::string file;  // if empty, the preset's formats are taken
  std::string columns;
  const Preset* preset;
  Physics physics;
};

struct BandSpec {
  friend auto operator<=>(const BandSpec&, const BandSpec&) = default;

  NetworkSpec network;
  int slices;
  int bands;
  int cores;
};

struct SpectrumSpec {
  friend auto operator<=>(const SpectrumSpec&, const SpectrumSpec&) = default;

  BandSpec band;
  int guard;
  bool shared;  // by both directions of a link
  std::string reserved;
};

struct LineSpec {
  friend auto operator<=>(const LineSpec&, const LineSpec&) = default;

  BandSpec band;
  FormatsSpec formats;
  OpticsSpec optics;
  double coupling;
};

struct CandidateSpec {
  friend auto operator<=>(const CandidateSpec&, const CandidateSpec&) = default;

  NetworkSpec network;
  FormatsSpec formats;
  int count;
  std::string routes;
  std::optional<LineSpec> line;  // none under --physics reach
  PathOrder order = PathOrder::kLength;
  bool for_requests = false;
  bool shared_spectrum = false;
  bool no_regenerators = false;
  bool needs_disjoint_pair = false;
};

struct FailureSpec {
  friend auto operator<=>(const FailureSpec&, const FailureSpec&) = default;

  NetworkSpec network;
  std::string script;
  std::optional<double> rate;
  double repair_hours;
  double hours_per_unit;  // of the plan's time
};

// What a world of either model has.
struct CommonSpec {
  friend auto operator<=>(const CommonSpec&, const CommonSpec&) = default;

  const NetworkSpec& network() const { return candidates.network; }

  CandidateSpec candidates;
  SpectrumSpec spectrum;
  std::optional<FailureSpec> failures;
  std::uint64_t seed;
  // Settings that --physics reach does not use, and gives notice of.
  bool has_own_optics;
  bool has_crosstalk;
};

struct RolesSpec {
  friend auto operator<=>(const RolesSpec&, const RolesSpec&) = default;

  NetworkSpec network;
  int dcs;
  std::string dc_nodes;
  Gdp gdp;
};

struct FlowTrafficSpec {
  friend auto operator<=>(const FlowTrafficSpec&, const FlowTrafficSpec&) = default;

  RolesSpec roles;
  std::string recording;          // if empty, the traffic is the sine model's
  std::optional<double> load;     // unset for a recording's own
  std::optional<int> iterations;  // unset for a recording's length
  Mbps resolution;
  double service_weight;
  std::uint64_t seed;
};

// Runs that have the same differ only in how they relocate.
struct FlowWorldSpec {
  friend auto operator<=>(const FlowWorldSpec&, const FlowWorldSpec&) = default;

  CommonSpec common;
  FlowTrafficSpec traffic;
  AllocatorKind allocator;
  std::optional<int> max_moves;
  std::shared_ptr<const Allocator> plug_in;
};

struct ForecastSpec {
  friend auto operator<=>(const ForecastSpec&, const ForecastSpec&) = default;

  FlowTrafficSpec traffic;
  ForecastKind kind;
  std::shared_ptr<const Forecaster> plug_in;
};

struct DrawnTrafficSpec {
  friend auto operator<=>(const DrawnTrafficSpec&, const DrawnTrafficSpec&) = default;

  std::int64_t requests = 0;
  double erlang = 0;
  double holding_hours = 1;
  bool truncated = false;
  bool by_width = false;
  std::vector<double> sizes = {};
  std::vector<double> weights = {};  // of the sizes; empty if all are equally likely
  std::string demands = {};
};

struct RequestWorldSpec {
  friend auto operator<=>(const RequestWorldSpec&, const RequestWorldSpec&) = default;

  CommonSpec common;
  std::optional<std::int64_t> warm_up;
  std::string replay;
  DrawnTrafficSpec drawn;  // unless there is a file to replay
  Protection protection;
  bool resumes;
  std::string heuristic;  // its name, unless one of the next two is given
  std::shared_ptr<const Heuristic> plug_in;
  std::shared_ptr<const StatefulHeuristic> stateful_plug_in;
};

// The scenarios have their defaults filled in. Those that make a whole world refuse what cannot be combined.
NetworkSpec network_spec_of(const CommonSettings& settings);
BandSpec band_spec_of(const CommonSettings& settings, int cores);
CommonSpec common_spec_of(const Scenario& scenario);
CommonSpec common_spec_of(const PoissonScenario& scenario);
FlowTrafficSpec traffic_spec_of(const Scenario& scenario);
ForecastSpec forecast_spec_of(const Scenario& scenario);
RelocationSpec relocation_spec_of(const Scenario& scenario);
FlowWorldSpec world_spec_of(const Scenario& scenario);
RequestWorldSpec world_spec_of(const PoissonScenario& scenario);

}  // namespace eonsim
