// A table may leave out a format's slices or its rate. What is missing is worked out from the spectral efficiency, or
// gets a default.
#include "eonsim/formats/tables/modulations.h"

#include <cmath>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

enum ModulationField : std::uint8_t { kGbps, kReach, kSlices, kEfficiency, kSnr };

constexpr double kSliceWidthGhz = 12.5;
constexpr int kDefaultTransponderSlices = 3;
constexpr double kMostTransponderSlices = 256;
constexpr double kLeastEfficiency = 0.1;  // b/s/Hz
constexpr double kMostEfficiency = 40;
constexpr double kMostGbpsPerSlice = 500;  // so that the capacity of the widest channel still fits the type Mbps

// Rounds up, but not for a rounding error alone.
double whole_slices(double slices) {
  constexpr double kTolerance = 1e-9;
  return std::ceil(slices - kTolerance);
}

// Where a format's width comes from.
enum class WidthSource : std::uint8_t { kColumn, kOneSlice, kSpectralEfficiency, kDefault };

WidthSource width_source(const CsvReader& csv) {
  if (csv.has_column(kSlices)) return WidthSource::kColumn;
  if (!csv.has_column(kGbps)) return WidthSource::kOneSlice;
  const bool is_rate_per_slice = plain_name(csv.heading(kGbps)).find("persl") != std::string::npos;
  if (is_rate_per_slice) return WidthSource::kOneSlice;
  return csv.has_column(kEfficiency) ? WidthSource::kSpectralEfficiency : WidthSource::kDefault;
}

std::string assumed_width(WidthSource source) {
  if (source == WidthSource::kOneSlice) return "1 slice of 12.5 GHz";
  if (source == WidthSource::kSpectralEfficiency) return "what its spectral efficiency needs";
  return std::to_string(kDefaultTransponderSlices);
}

double slices_of_row(const CsvReader& csv, WidthSource source) {
  if (source == WidthSource::kOneSlice) return 1;
  if (source == WidthSource::kDefault) return kDefaultTransponderSlices;
  if (source == WidthSource::kSpectralEfficiency) {
    const double efficiency = csv.number(kEfficiency, kLeastEfficiency, kMostEfficiency);
    const double gbps = csv.number(kGbps, 1, kMostTransponderSlices * kSliceWidthGhz * efficiency);
    return whole_slices(gbps / efficiency / kSliceWidthGhz);
  }
  const bool in_ghz =
      csv.has(kSlices) && lower(cat(csv.heading(kSlices), csv.text(kSlices))).find("ghz") != std::string::npos;
  if (in_ghz) return whole_slices(csv.number(kSlices, 0.01, kMostTransponderSlices));
  return static_cast<double>(csv.whole_number(kSlices, 1, kMostTransponderSlices));
}

std::optional<double> in_bits_per_hz(std::string_view unit) {
  return Field{{"bshz", "bpshz", "bitshz", "bitsshz"}}.match(unit);
}

}  // namespace

TableSpec modulations_spec() {
  const Field reach = {.names = {"reach", "km", "distance", "range", "length", "maxlength", "maximumlength", "maxreach",
                                 "maximumreach", "maxdistance", "maximumdistance", "opticalreach", "transmissionreach"},
                       .unit = in_km,
                       .numeric = true};
  Field rate = gbps_field().optional();
  rate.names.insert(rate.names.end(), {"capacity", "linerate"});
  const Field efficiency = {
      .names = {"efficiency", "spectralefficiency", "se", "bitspersymbol", "bitsymbol", "bitssymbol"},
      .unit = in_bits_per_hz,
      .required = false,
      .numeric = true};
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

std::vector<Modulation> read_modulations(Lines lines, ReadContext& context) {
  Records records(std::move(lines), context);
  CsvReader csv(records, modulations_spec());
  csv.need_header();
  const bool by_rate = csv.has_column(kGbps);
  const WidthSource source = width_source(csv);
  if (source != WidthSource::kColumn) {
    context.note(csv.file(), "it has no column for slices, so a transponder takes ", assumed_width(source));
  } else if (by_rate && csv.has_column(kEfficiency)) {
    context.unused(csv.file(), "columns", {csv.heading(kEfficiency)});
  }
  std::vector<Modulation> table;
  while (csv.next()) {
    const double slices = slices_of_row(csv, source);
    const double gbps = by_rate ? csv.number(kGbps, 1, kMostGbpsPerSlice * slices)
                                : csv.number(kEfficiency, kLeastEfficiency, kMostEfficiency) * kSliceWidthGhz * slices;
    const auto rate = static_cast<Mbps>(std::llround(1000 * gbps));
    const std::int64_t reach_metres = csv.has_column(kReach) ? std::llround(1000 * csv.number(kReach, 1, 1e9)) : 0;
    const double snr_db = csv.has_column(kSnr) ? csv.number(kSnr, -10, 60) : NAN;
    table.push_back({.rate = rate, .slices = static_cast<int>(slices), .reach_metres = reach_metres, .snr_db = snr_db});
    if (table.size() > kMaxFormats) refuse_at(csv.file(), csv.line(), "more formats than the limit of ", kMaxFormats);
  }
  if (table.empty()) refuse_at(csv.file(), 1, "the file lists no formats");
  return table;
}

}  // namespace eonsim
