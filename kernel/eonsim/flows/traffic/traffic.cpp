// A TrafficTable keeps its frames end to end in one array, and its cursor copies them out.
#include "eonsim/flows/traffic/traffic.h"

#include <algorithm>

namespace eonsim {
namespace {

class TableCursor final : public Traffic::Cursor {
 public:
  explicit TableCursor(const TrafficTable& table) : table_(table) {}
  void read(int t, std::span<Mbps> frame) override { std::copy_n(table_.frame(t).data(), frame.size(), frame.data()); }

 private:
  const TrafficTable& table_;
};

}  // namespace

Units* Traffic::UnitCursor::lend_units(int t, std::span<Units> room) {
  std::copy_n(read_units(t).data(), room.size(), room.data());
  return room.data();
}

void Traffic::UnitCursor::read(int t, std::span<Mbps> frame) {
  const std::span<const Units> units = read_units(t);
  const Mbps unit = unit_;
  // A product of two 16-bit numbers is much faster in the vector code that every processor has.
  if (unit <= INT16_MAX) {
    const auto short_unit = static_cast<std::int16_t>(unit);
    std::ranges::transform(units, frame.begin(), [=](Units rate) { return rate * short_unit; });
  } else {
    std::ranges::transform(units, frame.begin(), [=](Units rate) { return rate * unit; });
  }
}

TrafficTable::TrafficTable(int nodes, int first, int last, Mbps peak)
    : Traffic(nodes, last), first_(first), peak_(peak), rates_(offset(last + 1)) {}

TrafficTable::TrafficTable(const Traffic& source, int first, int last)
    : TrafficTable(source.layout().nodes, first, last, source.peak()) {
  const auto cursor = source.cursor();
  for (int t = first; t <= last; ++t) cursor->read(t, frame(t));
}

std::unique_ptr<Traffic::Cursor> TrafficTable::cursor() const { return std::make_unique<TableCursor>(*this); }

}  // namespace eonsim
