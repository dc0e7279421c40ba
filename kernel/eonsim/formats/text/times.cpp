// Every time becomes an integer: a date in milliseconds since 1970, a step number in small fractions of a step, and a
// very large count, such as of nanoseconds, as it stands.
#include "eonsim/formats/text/times.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <absl/time/time.h>

#include <algorithm>
#include <cmath>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

using Times = std::vector<std::int64_t>;

constexpr std::int64_t kPerStep = 100'000;  // fine enough for a spreadsheet's fractions of a day

constexpr double kLargestStep = 4e13;  // times kPerStep, the difference of two still fits 64 bits
constexpr std::int64_t kDayMillis = 86'400'000;
constexpr std::size_t kLongestDate = 60;  // bytes

// The years from about 1000 to 3000, which rules out two-digit years and "infinite-future".
constexpr std::int64_t kEarliestMillis = -31'000'000'000'000;
constexpr std::int64_t kLatestMillis = 33'000'000'000'000;

// In milliseconds, for a date in this layout and any usual time of day after it.
std::optional<std::int64_t> parse_date(std::string_view text, const std::string& layout) {
  for (const char* clock : {" %H:%M:%E*S", "%ET%H:%M:%E*S%Ez", "%ET%H:%M:%E*S", " %H:%M", "", "%ET%H:%M", "%ET%H:%M%Ez",
                            " %H:%M:%E*S %Ez", " %H:%M %Ez", " %I:%M %p", " %I:%M:%S %p"}) {
    absl::Time time;
    if (!absl::ParseTime(layout + clock, {text.data(), text.size()}, &time, nullptr)) continue;
    const std::int64_t millis = absl::ToUnixMillis(time);
    if (millis > kEarliestMillis && millis < kLatestMillis) return millis;
  }
  return std::nullopt;
}

// 202401, 20240131, and so on to 20240131180000.
std::optional<std::int64_t> parse_compact(std::string_view digits) {
  if (digits.size() < 6 || digits.size() > 14 || digits.size() % 2 != 0 || digits < "19" || digits >= "21")
    return std::nullopt;
  std::string canonical = "YYYY-MM-01 00:00:00";
  for (std::size_t from = 0, to = 0; from < digits.size(); ++from, ++to) {
    if (from >= 4 && from % 2 == 0) ++to;
    canonical[to] = digits[from];
  }
  return parse_date(canonical, "%Y-%m-%d");
}

std::optional<std::int64_t> parse_month_name(std::string text) {
  // Dashes and slashes part the date's words, but after the time of day a dash begins the zone.
  const auto date_end = text.begin() + static_cast<std::ptrdiff_t>(std::min(text.find(':'), text.size()));
  std::replace_if(text.begin(), date_end, [](char c) { return c == '-' || c == '/' || c == '.' || c == ','; }, ' ');
  absl::StrReplaceAll({{"Sept ", "Sep "}}, &text);
  for (const char* layout : {"%d %b %Y", "%b %d %Y", "%Y %b %d", "%a %d %b %Y", "%a %b %d %Y", "%b %Y", "%Y %b",
                             "%a %b %d %H:%M:%S %Y", "%d %b %y"}) {
    if (const auto time = parse_date(text, layout)) return time;
  }
  return std::nullopt;
}

// The same moment with day and month exchanged; both are at most 12.
std::int64_t exchanged(std::int64_t millis) {
  const absl::CivilDay day = absl::ToCivilDay(absl::FromUnixMillis(millis), absl::UTCTimeZone());
  return millis + (absl::CivilDay(day.year(), day.day(), day.month()) - day) * kDayMillis;
}

// Months differ in length, so monthly dates would look uneven.
Times in_months_if_monthly(Times times) {
  Times months;
  bool same_day = true;
  bool last_day = true;
  const auto civil = [](std::int64_t millis) {
    return absl::ToCivilDay(absl::FromUnixMillis(millis), absl::UTCTimeZone());
  };
  for (const std::int64_t time : times) {
    same_day &= civil(time).day() == civil(times[0]).day();
    last_day &= (civil(time) + 1).day() == 1;
    if ((!same_day && !last_day) || (time - times[0]) % kDayMillis != 0) return times;
    months.push_back(12 * civil(time).year() + civil(time).month());
  }
  return months;
}

Times as_dates_if_compact(Times steps) {
  Times dates;
  const std::size_t length = steps.empty() ? 0 : std::to_string(steps[0] / kPerStep).size();
  for (const std::int64_t step : steps) {
    const std::string digits = std::to_string(step / kPerStep);
    const auto date = step % kPerStep == 0 && digits.size() == length ? parse_compact(digits) : std::nullopt;
    if (!date) return steps;
    dates.push_back(*date);
  }
  return in_months_if_monthly(std::move(dates));
}

}  // namespace

bool is_date(std::string_view text) { return !is_number(text) && TimeParser().parse(text); }

std::optional<std::int64_t> TimeParser::of_kind(Kind kind, std::optional<std::int64_t> time) {
  if (kind_ == Kind::kUnknown && time) kind_ = kind;
  return kind_ == kind ? time : std::nullopt;
}

std::optional<std::int64_t> TimeParser::parse(std::string_view text) {
  std::string canonical(text);
  if (const std::size_t comma = canonical.find(',');
      comma != std::string::npos && to_number<int>(text.substr(0, comma)))
    canonical[comma] = '.';
  if (const auto step = to_number<double>(canonical)) {
    if (std::abs(*step) < kLargestStep) return of_kind(Kind::kStep, std::llround(*step * kPerStep));
    if (*step < 0) return std::nullopt;
    return of_kind(Kind::kTicks, to_number<std::int64_t>(canonical));  // micro- or nanoseconds
  }
  if (text.size() > kLongestDate || text.find_first_of("0123456789") == std::string_view::npos) return std::nullopt;
  if (canonical.ends_with(" UTC") || canonical.ends_with(" GMT")) canonical.resize(canonical.size() - 4);
  if (canonical.find_first_not_of("0123456789") == 8) {  // SNDlib's 20050615-0800, and ISO's 20050615T080000Z
    std::erase_if(canonical, [](char c) { return std::string_view("-_ T:Z").find(c) != std::string_view::npos; });
    return of_kind(Kind::kDate, parse_compact(canonical));
  }
  const bool has_three_letters =
      !std::ranges::search_n(canonical, 3, true, {}, [](char c) { return absl::ascii_isalpha(c); }).empty();
  if (has_three_letters) return of_kind(Kind::kDate, parse_month_name(canonical));
  const std::size_t mark = canonical.find_first_of("-/.");
  if (mark == std::string::npos) return std::nullopt;
  const std::string separator = canonical.substr(mark, 1);
  if (mark == 4) {
    if (canonical.size() == 7) canonical += separator + "01";
    return of_kind(Kind::kDate, parse_date(canonical, "%Y" + separator + "%m" + separator + "%d"));
  }
  const auto by_day = parse_date(canonical, "%d" + separator + "%m" + separator + "%Y");
  if (separator == ".") return of_kind(Kind::kDate, by_day);

  // The stand-in is twice the time, plus 1 if the date could be read both ways and was read day first. So 13/02
  // gives 2 · (13 February), and 01/02 gives 2 · (1 February) + 1.
  const auto by_month = parse_date(canonical, "%m" + separator + "%d" + separator + "%Y");
  day_first_ &= by_day.has_value();
  month_first_ &= by_month.has_value();
  if (!day_first_ && !month_first_) return std::nullopt;
  return of_kind(Kind::kSlashedDate, by_day ? 2 * *by_day + (by_month ? 1 : 0) : 2 * by_month.value_or(0));
}

std::vector<Times> TimeParser::readings(Times stand_ins) const {
  std::vector<Times> all;
  if (kind_ == Kind::kStep) {
    all.push_back(as_dates_if_compact(std::move(stand_ins)));
  } else if (kind_ == Kind::kDate) {
    all.push_back(in_months_if_monthly(std::move(stand_ins)));
  } else if (kind_ != Kind::kSlashedDate) {
    all.push_back(std::move(stand_ins));
  } else {
    for (const bool by_day : {true, false}) {
      if (!(by_day ? day_first_ : month_first_)) continue;
      Times times = stand_ins;
      for (std::int64_t& time : times) {
        const bool is_ambiguous = (time & 1) != 0;
        time >>= 1;
        if (is_ambiguous && !by_day) time = exchanged(time);
      }
      all.push_back(in_months_if_monthly(std::move(times)));
    }
  }
  return all;
}

}  // namespace eonsim
