// The definitions of the request model's results. settings/columns.cpp describes each in words.
#include "eonsim/requests/accounting.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace eonsim {
namespace {

// A mean over nothing has no value.
double mean_of(double sum, double count) { return count > 0 ? sum / count : NAN; }

double slices_of_network(const ControlPlane& plane) {
  const Spectrum& spectrum = plane.spectrum();
  const double spectra = plane.world().shared_spectrum ? spectrum.links() / 2.0 : spectrum.links();
  return spectra * spectrum.slices() - static_cast<double>(spectrum.absent_slices());
}

}  // namespace

Accounting::Accounting(const RequestWorld& world) {
  if (std::ranges::any_of(world.admission_rules, &AdmissionRule::measures_noise)) {
    signal_source_ = SignalSource::kAdmissionRule;
  } else if (world.paths->format_limit() == FormatLimit::kSnr) {
    signal_source_ = SignalSource::kRatedPath;
  }
}

void Accounting::count_from(std::int64_t number, double time) {
  tally_ = {};
  first_counted_ = number;
  first_counted_time_ = time;
}

void Accounting::note_arrival(double size, const ControlPlane& plane) {
  tally_.asked_size += size;
  tally_.slices += static_cast<double>(plane.spectrum().used_slices());
  tally_.regenerators += static_cast<double>(plane.regenerators());
  if (plane.admission() != nullptr && plane.admission()->backups() != nullptr)
    plane.admission()->backups()->count(tally_);
}

void Accounting::note_blocked(double size, Outcome cause) {
  assert(cause != Outcome::kCarried);
  ++tally_.blocked_by_cause[static_cast<int>(cause)];
  tally_.blocked_size += size;
}

void Accounting::note_carried(const Placement& placement, const ControlPlane& plane) {
  if (signal_source_ == SignalSource::kRatedPath) tally_.gsnr_db += plane.paths().gsnr_of_path[placement.path];
  if (plane.admission() == nullptr) return;
  for (const Cloned<AdmissionRule>& rule : plane.admission()->rules()) rule->count(tally_);
}

void Accounting::note_all_carried(std::span<const Placement> placements, const PathSet& paths) {
  if (signal_source_ != SignalSource::kRatedPath) return;
  for (const Placement& placement : placements) {
    if (placement.width != 0) tally_.gsnr_db += paths.gsnr_of_path[placement.path];
  }
}

PoissonMetrics Accounting::metrics(std::int64_t counted, const ControlPlane& plane,
                                   const std::optional<DowntimeTotals>& downtime) const {
  if (counted <= 0) return {};
  const auto requests = static_cast<double>(counted);
  const auto share_blocked_by = [&](Outcome cause) {
    return static_cast<double>(tally_.blocked_by_cause[static_cast<int>(cause)]) / requests;
  };
  const double blocked = std::accumulate(std::begin(tally_.blocked_by_cause), std::end(tally_.blocked_by_cause), 0.0);
  const double carried = requests - blocked;
  assert(carried >= 0);
  PoissonMetrics metrics = {.blocking = blocked / requests,
                            .bandwidth_blocking = tally_.blocked_size / tally_.asked_size,
                            .spectrum_use = tally_.slices / requests / slices_of_network(plane),
                            .requests = requests,
                            .no_path = share_blocked_by(Outcome::kNoPath),
                            .full_link = share_blocked_by(Outcome::kFullLink),
                            .fragmented = share_blocked_by(Outcome::kFragmented),
                            .poor_signal = share_blocked_by(Outcome::kPoorSignal),
                            .declined = share_blocked_by(Outcome::kDeclined),
                            .regenerators = tally_.regenerators / requests};
  if (signal_source_ != SignalSource::kNone) metrics.gsnr_db = mean_of(tally_.gsnr_db, carried);
  if (has_backups(plane.world().protection)) metrics.overbuild = mean_of(tally_.backup_slices, tally_.working_slices);
  if (downtime) {
    metrics.dropped = mean_of(downtime->drops, carried);
    // Rounding must not take it past either end. A NaN passes through.
    metrics.availability = std::clamp(1 - mean_of(downtime->down_time, downtime->holding_time), 0.0, 1.0);
  }
  return metrics;
}

}  // namespace eonsim
