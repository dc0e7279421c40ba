// The library's functions that both models share: networks, signal quality, and estimates over runs.
#include "eonsim/api/guarded.h"
#include "eonsim/eonsim.h"
#include "eonsim/setup/networks.h"
#include "eonsim/study/signal_quality.h"
#include "eonsim/study/summary.h"

namespace eonsim {
namespace {

// The common settings have no table of their own, so they are checked as part of a Scenario.
Scenario checked_common(const CommonSettings& settings) {
  Scenario scenario;
  static_cast<CommonSettings&>(scenario) = settings;
  return with_defaults(checked(scenario));
}

// Lists of different lengths may not be of the same seeds, so their gain is NaN.
template <class Result>
Estimate gain_if_as_many(const std::vector<Result>& baseline, const std::vector<Result>& other,
                         double Result::* metric) {
  if (baseline.size() != other.size()) return {.mean = NAN, .ci = std::nullopt};
  return paired_gain(Summary(baseline)[metric], Summary(other)[metric]);
}

}  // namespace

std::string_view version() { return EONSIM_VERSION; }

absl::StatusOr<Network> load_network(const CommonSettings& settings) {
  return guarded_value({}, [&] { return *get_network(Setup(), network_spec_of(checked_common(settings))); });
}

template <std::same_as<PoissonScenario> Settings>
absl::StatusOr<Network> load_network(const Settings& settings) {
  return guarded_value({}, [&] { return *get_network(Setup(), network_spec_of(with_defaults(checked(settings)))); });
}
template absl::StatusOr<Network> load_network(const PoissonScenario& settings);

absl::StatusOr<std::vector<SignalQuality>> gsnr(const std::vector<Carrier>& carriers, const std::vector<Span>& spans,
                                                const CommonSettings& settings, const Options& options) {
  return guarded_value(options,
                       [&] { return signal_quality(Setup(options), checked_common(settings), carriers, spans); });
}

absl::StatusOr<std::vector<Span>> spans_between(const std::string& from, const std::string& to,
                                                const CommonSettings& settings) {
  return guarded_value({}, [&] { return spans_between(Setup(), checked_common(settings), from, to); });
}

Estimate estimate(const std::vector<Metrics>& runs, double Metrics::* metric) { return Summary(runs).estimate(metric); }

Estimate estimate(const std::vector<PoissonMetrics>& runs, double PoissonMetrics::* metric) {
  return Summary(runs).estimate(metric);
}

Estimate gain(const std::vector<Metrics>& baseline, const std::vector<Metrics>& other, double Metrics::* metric) {
  return gain_if_as_many(baseline, other, metric);
}

Estimate gain(const std::vector<PoissonMetrics>& baseline, const std::vector<PoissonMetrics>& other,
              double PoissonMetrics::* metric) {
  return gain_if_as_many(baseline, other, metric);
}

}  // namespace eonsim
