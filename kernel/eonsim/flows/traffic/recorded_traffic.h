// Traffic that plays a user's recording in place of the sine model. The recording itself is shared and stays as it was
// read.
#pragma once

#include <optional>

#include "eonsim/flows/traffic/traffic.h"
#include "eonsim/formats/tables/recording.h"

namespace eonsim {

class RecordedTraffic final : public Traffic {
 public:
  // Rates stay as given unless a load rescales them. A DC's own cloud traffic never enters the network.
  RecordedTraffic(std::shared_ptr<const Recording> recording, std::vector<bool> is_dc, int iterations,
                  std::optional<double> load_tbps, Mbps resolution);

  std::unique_ptr<Cursor> cursor() const override;
  std::optional<Mbps> unit() const override;
  std::unique_ptr<UnitCursor> unit_cursor() const override;
  Mbps peak() const override { return peak_; }

  // Whether the recording has flows between a DC and the cloud, which are left out.
  bool has_ignored_flows() const { return has_ignored_flows_; }

 private:
  class Player;
  class UnitPlayer;
  template <class Rate>
  void write_frame(int t, std::span<Rate> frame, Mbps factor) const;
  std::span<const Recording::Flow> flows(int t) const;
  // Returns −1 for a flow that is left out.
  int index_in_frame(const Recording::Flow& flow) const;

  std::shared_ptr<const Recording> recording_;
  std::vector<bool> is_dc_;
  double scale_ = 1;
  Mbps resolution_;
  bool has_ignored_flows_ = false;
  Mbps peak_;
};

}  // namespace eonsim
