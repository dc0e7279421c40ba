#include "eonsim/formats/tables/modulations.h"

#include <cmath>

#include "eonsim/formats/text/csv.h"
#include "eonsim/support/limits.h"

namespace eonsim {

std::vector<Modulation> read_modulations(Lines lines) {
  enum : std::uint8_t { kGbps, kReach, kSlices };
  const Field reach = {{"reachkm", "reach", "km", "distance", "range", "maxlength"}, km_field().units, true, true};
  CsvReader csv(std::move(lines), {gbps_field(), reach, {{"slices", "slots", "width"}, {}, false, true}});
  std::vector<Modulation> table;
  while (csv.next()) {
    const double slices = csv.has_column(kSlices) ? csv.number(kSlices, 1, 256) : 3;
    if (slices != std::trunc(slices)) csv.refuse_value(kSlices, "is not a whole number");
    // At most 500 Gb/s a slice, so that the capacity of the widest channel is still an Mbps.
    table.push_back({static_cast<Mbps>(std::llround(1000 * csv.number(kGbps, 1, 500 * slices))),
                     static_cast<int>(slices), std::llround(1000 * csv.number(kReach, 1, 1e9))});
    if (table.size() > kMaxFormats) refuse_at(csv.file(), csv.line(), "more formats than the limit of ", kMaxFormats);
  }
  if (table.empty()) refuse_at(csv.file(), 1, "the file lists no formats");
  return table;
}

}  // namespace eonsim
