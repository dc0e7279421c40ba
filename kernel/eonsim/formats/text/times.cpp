#include "eonsim/formats/text/times.h"

#include <absl/time/time.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// In milliseconds, for a date in this layout and any usual time of day after it.
std::optional<std::int64_t> parse_date(std::string_view text, const std::string& layout) {
  for (const char* clock : {" %H:%M:%E*S", "%ET%H:%M:%E*S%Ez", "%ET%H:%M:%E*S", " %H:%M", "", "%ET%H:%M",
                            " %H:%M:%E*S%Ez", " %I:%M %p", " %I:%M:%S %p"}) {
    absl::Time time;
    if (!absl::ParseTime(layout + clock, {text.data(), text.size()}, &time, nullptr)) continue;
    const std::int64_t millis = absl::ToUnixMillis(time);
    // Years from about 1000 to 3000: this rules out two-digit years and "infinite-future".
    if (millis > -31'000'000'000'000 && millis < 33'000'000'000'000) return millis;
  }
  return std::nullopt;
}

// The same moment with day and month exchanged; both are at most 12.
std::int64_t exchanged(std::int64_t millis) {
  const absl::CivilDay day = absl::ToCivilDay(absl::FromUnixMillis(millis), absl::UTCTimeZone());
  return millis + (absl::CivilDay(day.year(), day.day(), day.month()) - day) * 86'400'000;
}

}  // namespace

std::optional<std::int64_t> TimeColumn::of_kind(Kind kind, std::optional<std::int64_t> time) {
  if (kind_ == Kind::kUnknown && time) kind_ = kind;
  return kind_ == kind ? time : std::nullopt;
}

std::optional<std::int64_t> TimeColumn::parse(std::string_view text) {
  if (const auto step = to_number<double>(text)) {
    // Fine enough for a spreadsheet's fractions of a day.
    return std::abs(*step) < 4e13 ? of_kind(Kind::kStep, std::llround(*step * 1e5)) : std::nullopt;
  }
  std::string spelt(text);
  if (text.size() == 13 && text[8] == '-') {  // SNDlib's 20050615-0800
    spelt = spelt.substr(0, 4) + '-' + spelt.substr(4, 2) + '-' + spelt.substr(6, 2) + ' ' + spelt.substr(9, 2) + ':' +
            spelt.substr(11);
  }
  const std::size_t mark = spelt.find_first_of("-/.");
  if (mark == std::string::npos) return std::nullopt;
  const std::string separator = spelt.substr(mark, 1);
  if (mark == 4) return of_kind(Kind::kDate, parse_date(spelt, "%Y" + separator + "%m" + separator + "%d"));
  const auto by_day = parse_date(spelt, "%d" + separator + "%m" + separator + "%Y");
  if (separator == ".") return of_kind(Kind::kDate, by_day);

  // The stand-in's lowest bit says that the date could be read both ways, and was read day first.
  const auto by_month = parse_date(spelt, "%m" + separator + "%d" + separator + "%Y");
  day_first_ &= by_day.has_value();
  month_first_ &= by_month.has_value();
  if (!day_first_ && !month_first_) return std::nullopt;
  return of_kind(Kind::kSlashedDate, by_day ? 2 * *by_day + (by_month ? 1 : 0) : 2 * by_month.value_or(0));
}

bool TimeColumn::settle(std::vector<std::int64_t>& times) const {
  if (kind_ != Kind::kSlashedDate) return true;
  std::optional<std::int64_t> shift;
  for (std::int64_t& time : times) {
    const bool two_ways = (time & 1) != 0;
    time >>= 1;
    if (two_ways && !day_first_) time = exchanged(time);
    // The order does not matter if it moves all times alike, as within one day.
    if (!day_first_ || !month_first_) continue;
    if (!shift) shift = exchanged(time) - time;
    if (shift != exchanged(time) - time) return false;
  }
  return true;
}

}  // namespace eonsim
