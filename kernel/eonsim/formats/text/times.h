#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

// Reads a column of step numbers or of dates. Whether 01/02/2024 has the day or the month first is known only once
// all are read, so parse() gives stand-ins and settle() turns them into times that can be compared.
class TimeColumn {
 public:
  // Nothing if the text is no time, or not of the same kind as those before it.
  std::optional<std::int64_t> parse(std::string_view text);
  // False if the order of day and month cannot be told.
  bool settle(std::vector<std::int64_t>& times) const;

 private:
  enum class Kind : std::uint8_t { kUnknown, kStep, kDate, kSlashedDate };
  std::optional<std::int64_t> of_kind(Kind kind, std::optional<std::int64_t> time);

  Kind kind_ = Kind::kUnknown;
  bool day_first_ = true;  // each stays true while every date so far is valid that way
  bool month_first_ = true;
};

}  // namespace eonsim
