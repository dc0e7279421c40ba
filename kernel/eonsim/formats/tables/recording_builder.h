// All readers of traffic hand their flows to this builder, so that the same rules hold for every layout.
#pragma once

#include <string>
#include <string_view>

#include "eonsim/formats/tables/recording.h"
#include "eonsim/formats/tables/timeline.h"
#include "eonsim/network/names.h"

namespace eonsim {

inline constexpr double kMostRecordedRate = 1e15;

// Collects flows in any order, and applies the rules on order, gaps and duplicates.
class RecordingBuilder {
 public:
  RecordingBuilder(std::string name, const Network& network, ReadContext& context);

  // A node's number, Recording::kCloud, or −1.
  int find(std::string_view name) const;
  // Refuses an unknown name.
  int node(std::string_view name, const std::string& file, std::int64_t line) const {
    const int found = find(name);
    if (found < 0) refuse_at(file, line, unknown_node(name));
    return found;
  }
  int nodes() const { return static_cast<int>(nodes_); }
  // For a table that has no names in it.
  const NodePositions& positions() const { return positions_; }

  // The flows that follow belong to this time.
  void at(std::string_view time, const std::string& file, std::int64_t line) {
    time_ = timeline_.mark(time, file, line);
  }
  void add(int from, int to, double gbps);
  // For formats that list an undirected demand once: unless some pair is listed both ways, each flow runs both ways.
  void mirror_if_undirected();
  Recording finish();

 private:
  void sort_by_step(const Timeline::Steps& steps);
  void merge_duplicates();

  std::string name_;
  ReadContext& context_;
  std::size_t nodes_;
  NodeNames names_;
  NodePositions positions_;
  Timeline timeline_;
  std::uint32_t time_ = 0;  // until they are sorted, a flow's step is a mark of the timeline
  std::int64_t loops_ = 0;
  Recording result_;
};

// Refuses a network in which a node's name would be taken for the cloud.
void check_cloud_is_free(const Network& network);

}  // namespace eonsim
