// The constructor goes through the recording once, to find its scale and its peak. A cursor then scales and rounds each
// iteration's flows as it writes them into the frame.
#include "eonsim/flows/traffic/recorded_traffic.h"

#include <algorithm>

#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {

// Writes each flow as a number of units, times `factor`.
template <class Rate>
void RecordedTraffic::write_frame(int t, std::span<Rate> frame, Mbps factor) const {
  // A little over a half, since binary may hold a decimal half as slightly less, and that too must be rounded up.
  constexpr double kRoundHalfUp = 0.5000001;
  std::ranges::fill(frame, 0);
  for (const Recording::Flow& flow : flows(t)) {
    const int index = index_in_frame(flow);
    if (index < 0) continue;
    const double units = flow.mbps * scale_ / resolution_;
    frame[index] = static_cast<Rate>(static_cast<Mbps>(units + kRoundHalfUp) * factor);
  }
}

class RecordedTraffic::Player final : public Traffic::Cursor {
 public:
  explicit Player(const RecordedTraffic& traffic) : traffic_(traffic) {}
  void read(int t, std::span<Mbps> frame) override { traffic_.write_frame(t, frame, traffic_.resolution_); }

 private:
  const RecordedTraffic& traffic_;
};

class RecordedTraffic::UnitPlayer final : public Traffic::UnitCursor {
 public:
  explicit UnitPlayer(const RecordedTraffic& traffic)
      : UnitCursor(traffic.resolution_), traffic_(traffic), frame_(traffic.layout().size) {}

  std::span<const Units> read_units(int t) override {
    traffic_.write_frame(t, std::span(frame_), 1);
    return frame_;
  }

 private:
  const RecordedTraffic& traffic_;
  Aligned<Units> frame_;
};

RecordedTraffic::RecordedTraffic(std::shared_ptr<const Recording> recording, std::vector<bool> is_dc, int iterations,
                                 std::optional<double> load_tbps, Mbps resolution)
    : Traffic(static_cast<int>(is_dc.size()), iterations),
      recording_(std::move(recording)),
      is_dc_(std::move(is_dc)),
      resolution_(resolution) {
  double volume = 0;
  double highest_fixed = 0;
  double highest_service = 0;
  for (int t = 1; t <= iterations; ++t) {
    for (const Recording::Flow& flow : flows(t)) {
      const int index = index_in_frame(flow);
      if (index < 0) {
        if (flow.mbps > 0) has_ignored_flows_ = true;
        continue;
      }
      volume += flow.mbps;
      double& highest = index < layout().pairs ? highest_fixed : highest_service;
      highest = std::max(highest, flow.mbps);
    }
  }
  if (load_tbps) {
    if (volume == 0) refuse_flag("load", "the recorded traffic is all zero, and cannot be rescaled");
    scale_ = *load_tbps * 1e6 * iterations / volume;
  }
  // Both service flows of a node that reaches no DC land on one pair.
  const double peak = scale_ * (highest_fixed + 2.0 * highest_service) + 2.0 * resolution;
  if (peak > kMaxPairMbps) {
    refuse_flag("traffic", "one pair's flow could pass the limit of ", kMaxPairMbps / 1'000'000,
                " Tb/s; rescale it with --load");
  }
  peak_ = static_cast<Mbps>(peak);
}

std::span<const Recording::Flow> RecordedTraffic::flows(int t) const {
  const Recording::Flow* all = recording_->flows.data();
  // A recording of a single step holds for the whole run.
  const std::uint32_t step = recording_->step_of_iteration[std::min(t, recording_->iterations()) - 1];
  return {all + recording_->first_flow_of_step[step], all + recording_->first_flow_of_step[step + 1]};
}

int RecordedTraffic::index_in_frame(const Recording::Flow& flow) const {
  if (flow.to == Recording::kCloud) return is_dc_[flow.from] ? -1 : layout().up(flow.from);
  if (flow.from == Recording::kCloud) return is_dc_[flow.to] ? -1 : layout().down(flow.to);
  return flow.from * layout().nodes + flow.to;
}

std::unique_ptr<Traffic::Cursor> RecordedTraffic::cursor() const { return std::make_unique<Player>(*this); }

std::optional<Mbps> RecordedTraffic::unit() const {
  return peak_ / resolution_ <= kMostUnits ? std::optional(resolution_) : std::nullopt;
}

std::unique_ptr<Traffic::UnitCursor> RecordedTraffic::unit_cursor() const {
  return unit() ? std::make_unique<UnitPlayer>(*this) : nullptr;
}

}  // namespace eonsim
