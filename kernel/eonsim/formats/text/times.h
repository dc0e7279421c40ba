// Parses the times of series and recordings, which may be step numbers or dates in many layouts.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

// Whether the text is a date, and no mere number.
bool is_date(std::string_view text);

// Reads a column of step numbers or of dates. Whether 01/02/2024 has the day or the month first, and whether 20240201
// is a date, is known only once all are read. So parse() gives stand-ins, and readings() times that can be compared.
class TimeParser {
 public:
  // Nothing if the text is no time, or not of the same kind as those before it.
  std::optional<std::int64_t> parse(std::string_view text);
  // One list of times, or two if the day or the month may come first. Dates that are whole months apart count months.
  std::vector<std::vector<std::int64_t>> readings(std::vector<std::int64_t> stand_ins) const;

 private:
  enum class Kind : std::uint8_t { kUnknown, kStep, kTicks, kDate, kSlashedDate };
  std::optional<std::int64_t> of_kind(Kind kind, std::optional<std::int64_t> time);

  Kind kind_ = Kind::kUnknown;
  bool day_first_ = true;  // each stays true while every date so far is valid that way
  bool month_first_ = true;
};

}  // namespace eonsim
