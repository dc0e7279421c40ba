// Public: what to simulate, and what comes out. Later releases add members with defaults, so set members by name.
// Each setting means what the flag of the same name means (docs/reference/commands.md).
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "eonsim/network.h"

namespace eonsim {

class Allocator;
class Forecaster;
class Heuristic;
class Policy;
class StatefulHeuristic;

// The settings that both models share.
struct CommonSettings {
  std::string network;  // a built-in name or a file; if empty, the preset's, or else euro28
  std::string cities;
  std::optional<double> default_km;
  double route_factor = 1;
  std::string modulations;
  std::optional<int> paths;   // 30, or the preset's
  std::optional<int> slices;  // 320, or the preset's
  std::optional<int> guard;   // 1
  std::uint64_t seed = 1;

  std::shared_ptr<const Network> custom_network;  // replaces `network` and `cities`
  std::string columns = {};
  bool link_slices = false;
  std::string routes = {};
  std::string reserved = {};

  // docs/reference/physics.md explains the rest.
  std::string physics = "reach";
  std::string bands = "C";
  double loss = 0.2;                 // dB/km
  double extra_loss = 0;             // dB after each span
  double dispersion = 16.7;          // ps/nm/km
  std::optional<double> slope = {};  // ps/nm²/km
  double area = 83;                  // µm²
  std::optional<double> gamma = {};  // 1/W/km
  double reference_nm = 1550;
  double noise_figure = 5.5;                // dB
  std::optional<double> raman = {};         // 1/W/km/THz
  std::optional<double> raman_centre = {};  // THz
  double span_km = 100;
  std::optional<double> launch_power = {};  // dBm a slice; the best at full load
  double margin = 1;                        // dB

  // docs/reference/failures.md explains these.
  std::string failures = {};
  std::optional<double> failure_rate = {};  // FIT/km
  double repair = 12;                       // hours
};

// A channel of light, and what it is worth at the receiver.
struct Carrier {
  double freq_thz = 0;
  double baud_gbd = 0;
  double power_dbm = 0;
};

struct SignalQuality {
  double freq_thz = 0;
  double osnr_ase_db = 0;  // against the amplifiers' noise alone,
  double snr_nli_db = 0;   // against interference alone,
  double gsnr_db = 0;      // and against both
};

// One run of the paper's model.
struct Scenario : CommonSettings {
  std::string traffic;
  int dcs = 7;  // on a network of fewer nodes, 7 stands for half of them
  std::string dc_nodes;
  std::optional<double> load;        // Tb/s; 55, or the recording's own
  std::optional<int> iterations;     // 3000, or the recording's length
  std::optional<double> resolution;  // Gb/s; 1, or 0.001 for a recording
  std::string gdp = "total";
  double service_weight = 1;
  std::string allocator = "tdrsa";
  std::optional<int> max_moves;
  std::string policy = "none";
  int t_start = 300;
  std::optional<int> alpha;  // these three default to the policy's tuned values
  std::optional<double> beta_r;
  std::optional<double> beta_t;
  std::string forecast = "arima";
  std::string dc_load = "service";

  // Each replaces the built-in one named above; see plugins.h.
  std::shared_ptr<const Allocator> custom_allocator;
  std::shared_ptr<const Policy> custom_policy;
  std::shared_ptr<const Forecaster> custom_forecaster;

  // No setting: it names the default network here, where no preset can choose another. A constructor would do that
  // too, but would end initialisation by braces.
  std::monostate named_network = name_default_network();

  double iteration_hours = 1;  // for --failure-rate
  bool bound = false;

 private:
  std::monostate name_default_network() {
    if (network.empty()) network = "euro28";
    return {};
  }
};

// All are doubles, so that any of them can be averaged through a pointer to member. Here and in PoissonMetrics, a
// result is 0 if its feature is off. It is NaN if it is a mean over nothing, as outage_unserved is in a run that met no
// outage; estimate() leaves such runs out.
struct Metrics {
  double bbp = 0;            // mean over iterations of rejected / offered
  double unserved = 0;       // share of the traffic that was not carried
  double blocked_pairs = 0;  // share of active pair-iterations with a rejection
  double relocations = 0;    // clients moved
  double carried_gbps = 0;   // this and the next five are means over iterations
  double setups = 0;
  double moves = 0;
  double resizes = 0;
  double transponders = 0;
  double regenerators = 0;
  double forecasts = 0;  // series that the policy had forecast
  double fallbacks = 0;  // of those, how many gave way to a simpler model
  double seconds = 0;
  double gsnr_db = 0;          // the mean of the light-paths that are there now; 0 under --physics reach
  double outage_unserved = 0;  // share of the traffic that was not carried while something was down
  double preemptions = 0;      // light-paths displaced, as a mean over iterations
  double unserved_bound = 0;   // no allocator leaves less unserved
};

// One run of the Poisson model. Unset values come from the preset.
struct PoissonScenario : CommonSettings {
  std::string preset = "none";
  double erlang = 250;
  std::int64_t requests = 100'000;
  std::optional<std::int64_t> warm_up;
  std::string rates;   // Gb/s: "a,b,c" or "from:to:step"
  std::string widths;  // slices, in place of rates
  std::string heuristic = "first-fit";
  std::string order = "length";
  bool bidirectional = false;
  bool no_truncate = false;

  std::shared_ptr<const Heuristic> custom_heuristic;

  std::string rate_weights = {};
  std::string demands = {};
  std::string replay = {};
  bool no_regenerators = false;
  std::shared_ptr<const StatefulHeuristic> custom_stateful_heuristic = {};
  bool unidirectional = false;  // a spectrum for each direction, even if the preset shares one
  int cores = 1;
  std::optional<double> coupling = {};  // of adjacent cores, per metre
  std::string protection = "none";
  bool resume = false;
  double holding = 1;  // the mean, in hours
  bool bound = false;
};

struct PoissonMetrics {
  double blocking = 0;
  double bandwidth_blocking = 0;
  double spectrum_use = 0;  // share of all slices that an arrival finds occupied
  double requests = 0;
  double seconds = 0;
  double no_path = 0;  // this and the next four are shares of all requests, and add up to `blocking`
  double full_link = 0;
  double fragmented = 0;
  double poor_signal = 0;
  double declined = 0;
  double regenerators = 0;  // in use, as an arrival finds them
  double gsnr_db = 0;       // the mean of those carried, as they were admitted; 0 under --physics reach
  // These are 0 without failures or protection.
  double dropped = 0;         // share of the counted, carried requests that a failure ended
  double availability = 0;    // share of their time that they were up
  double overbuild = 0;       // slices of backups over those of working paths
  double blocking_bound = 0;  // no algorithm blocks less
};

// A mean with the half-width of its 95% interval, which needs at least two values. The mean of none is NaN. A share
// of events that never happened, such as a blocking of 0, has no interval.
struct Estimate {
  double mean = 0;
  std::optional<double> ci;
};

// How to compute. None of this changes a result.
struct Options {
  int threads = 0;  // 0: all cores
  std::string isa = "auto";
  std::function<void(const std::string&)> notify = {};  // hears what was assumed about the inputs, or left out of them
};

}  // namespace eonsim
