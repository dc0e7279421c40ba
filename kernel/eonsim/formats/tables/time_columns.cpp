// Short decimals are scaled to whole numbers, which doubles add exactly. After a change of unit, a result is moved to
// the short decimal that it has missed by rounding alone.
#include "eonsim/formats/tables/time_columns.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// Any decimal of 15 digits has a double of its own, and whole numbers of that size add without rounding.
constexpr double kFifteenDigits = 1e15;

// Up to 10^22, the last that a double holds exactly.
constexpr auto kPowersOfTen = [] {
  std::array<double, 23> powers = {1};
  for (std::size_t k = 1; k < powers.size(); ++k) powers[k] = 10 * powers[k - 1];
  return powers;
}();

// The largest power of ten that leaves this magnitude with 15 digits before the point, or else 1.
double decimal_scale(double magnitude) {
  const auto fits = [&](double power) { return magnitude * power < kFifteenDigits; };
  const auto first_too_large = std::partition_point(kPowersOfTen.begin() + 1, kPowersOfTen.end(), fits);
  return *(first_too_large - 1);
}

// 0.1 and 0.2 become 10^14 and 2·10^14. Their sum is exact, and the one division then rounds as reading "0.3" does.
double decimal_sum(double a, double b) {
  const double scale = decimal_scale(std::max(std::abs(a), std::abs(b)));
  const double whole_a = std::rint(a * scale);
  const double whole_b = std::rint(b * scale);
  const bool are_short_decimals = whole_a / scale == a && whole_b / scale == b;
  return are_short_decimals ? (whole_a + whole_b) / scale : a + b;
}

// The decimal of 15 digits that a product or a quotient has missed by its rounding errors alone, or else the value.
double nearby_decimal(double value) {
  constexpr double kFourRoundings = 0x1p-51;
  const double scale = decimal_scale(std::abs(value));
  const double decimal = std::rint(value * scale) / scale;
  return std::abs(decimal - value) <= kFourRoundings * std::abs(decimal) ? decimal : value;
}

}  // namespace

double TableTime::in_unit(double seconds) const {
  if (!unit_seconds || *unit_seconds == seconds) return value;
  return nearby_decimal(nearby_decimal(value * *unit_seconds) / seconds);
}

TableTime operator+(const TableTime& a, const TableTime& b) {
  if (a.unit_seconds == b.unit_seconds) return {decimal_sum(a.value, b.value), a.unit_seconds};
  assert((a.unit_seconds || a.value == 0) && (b.unit_seconds || b.value == 0));
  return {decimal_sum(a.in_unit(1), b.in_unit(1)), 1};
}

TableTime operator-(const TableTime& a, const TableTime& b) { return a + TableTime{-b.value, b.unit_seconds}; }

TimeColumns::TimeColumns(const CsvReader& csv, const std::vector<int>& fields)
    : csv_(&csv), unit_of_field_(std::ranges::max(fields) + 1) {
  const auto with_unit = std::ranges::find_if(fields, [&](int field) { return csv.unit(field).has_value(); });
  if (with_unit == fields.end()) return;
  for (const int field : fields) {
    if (!csv.has_column(field)) continue;
    if (!csv.unit(field)) {
      csv.context().note(csv.file(), "the column ", quote(csv.heading(field)), " names no unit, and takes that of ",
                         quote(csv.heading(*with_unit)));
    }
    unit_of_field_[field] = csv.unit(field) ? csv.unit(field) : csv.unit(*with_unit);
    converts_ |= unit_of_field_[field] != kSecondsPerHour;
  }
}

TableTime TimeColumns::read(int field, double least, double most) {
  const auto [value, own_unit] = csv_->quantity(field);
  if (value < least || value > most) csv_->refuse_value(field, cat("is not from ", least, " to ", most));
  const TableTime time = {value, own_unit ? own_unit : unit_of_field_[field]};
  met_unit_ |= time.unit_seconds.has_value();
  met_bare_number_ |= !time.unit_seconds && value != 0;
  if (met_unit_ && met_bare_number_)
    csv_->refuse_value(field, "mixes times with and without a unit; put the unit into the headings, as in 'time (s)'");
  return time;
}

}  // namespace eonsim
