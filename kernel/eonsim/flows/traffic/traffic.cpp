// A TrafficTable keeps its frames end to end in one array, and its cursor copies them out.
#include "eonsim/flows/traffic/traffic.h"

#include <algorithm>

namespace eonsim {
namespace {

class TableCursor final : public Traffic::Cursor {
 public:
  explicit TableCursor(const TrafficTable& table) : table_(table) {}
  void read(int t, std::span<Mbps> frame) override { std::ranges::copy(table_.frame(t), frame.begin()); }

 private:
  const TrafficTable& table_;
};

}  // namespace

TrafficTable::TrafficTable(int nodes, int first, int last, Mbps peak)
    : Traffic(nodes, last), first_(first), peak_(peak), rates_(offset(last + 1)), between_dcs_(last + 1 - first) {}

TrafficTable::TrafficTable(const Traffic& source, int first, int last)
    : TrafficTable(source.layout().nodes, first, last, source.peak()) {
  const auto cursor = source.cursor();
  for (int t = first; t <= last; ++t) {
    cursor->read(t, frame(t));
    set_between_dcs(t, source.between_dcs(t));
  }
}

std::unique_ptr<Traffic::Cursor> TrafficTable::cursor() const { return std::make_unique<TableCursor>(*this); }

}  // namespace eonsim
