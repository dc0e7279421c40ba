#include "eonsim/formats/tables/modulations.h"

#include <cmath>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

enum ModulationField : std::uint8_t { kGbps, kReach, kSlices, kEfficiency, kSnr };

}  // namespace

TableSpec modulations_spec() {
  const Field reach = {{"reach", "km", "distance", "range", "length", "maxlength", "maximumlength", "maxreach",
                        "maximumreach", "maxdistance", "maximumdistance", "opticalreach", "transmissionreach"},
                       in_km,
                       true,
                       true};
  Field rate = gbps_field().optional();
  rate.names.insert(rate.names.end(), {"capacity", "linerate"});
  const Field efficiency = {{"efficiency", "spectralefficiency", "se", "bitspersymbol", "bitsymbol", "bitssymbol"},
                            [](std::string_view unit) {
                              return Field{{"bshz", "bpshz", "bitshz", "bitsshz"}}.match(unit);
                            },
                            false,
                            true};
  const Field snr = {.names = {"snr", "gsnr", "minsnr", "requiredsnr", "thresholddb", "snrthreshold"},
                     .unit = in_db,
                     .required = false,
                     .numeric = true,
                     .fallback_names = {"requiredgsnr", "mingsnr", "minimumsnr", "minimumgsnr", "gsnrthreshold",
                                        "threshold", "snrmin", "gsnrmin", "snrrequired", "gsnrrequired", "reqsnr",
                                        "reqgsnr", "snrreq", "gsnrreq", "snrth", "gsnrth", "snrlimit"},
                     .known_by_unit = false};
  return {
      "modulations", {rate, reach.optional(), slices_field(), efficiency, snr}, {{kGbps, kEfficiency}, {kReach, kSnr}}};
}

std::vector<Modulation> read_modulations(Lines lines, ReadContext& reading) {
  constexpr double kSliceGhz = 12.5;
  Records records(std::move(lines), reading);
  CsvReader csv(records, modulations_spec());
  csv.need_header();
  const bool by_rate = csv.has_column(kGbps);
  const bool by_efficiency = csv.has_column(kEfficiency);
  const bool per_slice = by_rate && plain_name(csv.heading(kGbps)).find("persl") != std::string::npos;
  if (!csv.has_column(kSlices)) {
    reading.note(csv.file(), "it has no column for slices, so a transponder takes ",
                 !by_rate || per_slice ? "1 slice of 12.5 GHz"
                 : by_efficiency       ? "what its spectral efficiency needs"
                                       : "3");
  } else if (by_rate && by_efficiency) {
    reading.unused(csv.file(), "columns", {csv.heading(kEfficiency)});
  }
  const auto slices_of_row = [&]() -> double {
    const bool in_ghz =
        csv.has(kSlices) && lower(cat(csv.heading(kSlices), csv.text(kSlices))).find("ghz") != std::string::npos;
    if (in_ghz) return std::ceil(csv.number(kSlices, 0.01, 256) - 1e-9);
    if (csv.has_column(kSlices)) return static_cast<double>(csv.whole_number(kSlices, 1, 256));
    if (!by_rate || per_slice) return 1;
    return by_efficiency ? std::ceil(csv.number(kGbps, 1, 3200 * csv.number(kEfficiency, 0.1, 40)) /
                                         csv.number(kEfficiency) / kSliceGhz -
                                     1e-9)
                         : 3;
  };
  std::vector<Modulation> table;
  while (csv.next()) {
    const double slices = slices_of_row();
    // At most 500 Gb/s a slice, so that the capacity of the widest channel is still an Mbps.
    const double gbps =
        by_rate ? csv.number(kGbps, 1, 500 * slices) : csv.number(kEfficiency, 0.1, 40) * kSliceGhz * slices;
    table.push_back({static_cast<Mbps>(std::llround(1000 * gbps)), static_cast<int>(slices),
                     csv.has_column(kReach) ? std::llround(1000 * csv.number(kReach, 1, 1e9)) : 0,
                     csv.has_column(kSnr) ? csv.number(kSnr, -10, 60) : NAN});
    if (table.size() > kMaxFormats) refuse_at(csv.file(), csv.line(), "more formats than the limit of ", kMaxFormats);
  }
  if (table.empty()) refuse_at(csv.file(), 1, "the file lists no formats");
  return table;
}

}  // namespace eonsim
