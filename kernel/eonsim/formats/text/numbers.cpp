// A plain number is parsed directly. Any other is tried with each decimal mark, after its thousands separators are
// removed.
#include "eonsim/formats/text/numbers.h"

#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

bool is_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

// Like 1,234 or 12,345,678, with `mark` for the comma.
bool is_grouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t lead = text.find(mark);
  if (lead == 0 || lead > 3 || text[0] == '0' || !is_digits(text.substr(0, lead))) return false;
  for (text.remove_prefix(lead); !text.empty(); text.remove_prefix(4)) {
    if (text.size() < 4 || text[0] != mark || !is_digits(text.substr(1, 3))) return false;
  }
  return true;
}

std::optional<double> parse_with(std::string_view cell, char decimal) {
  const std::string plain = absl::StrReplaceAll({cell.data(), cell.size()},
                                                {{"\u2212", "-"}, {"\u00a0", " "}, {"\u202f", " "}, {"\u2019", "'"}});
  const std::size_t mark = std::min(plain.find(decimal), plain.size());
  std::string whole = plain.substr(0, mark);
  for (const char separator : {',', '.', ' ', '\''}) {
    if (is_grouped(whole, separator)) std::erase(whole, separator);
  }
  if (whole.find('.') != std::string::npos) return std::nullopt;
  return to_number<double>(mark < plain.size() ? whole + '.' + plain.substr(mark + 1) : whole);
}

bool is_one_of(std::string_view cell, std::initializer_list<absl::string_view> words) {
  return std::ranges::any_of(
      words, [&](absl::string_view word) { return absl::EqualsIgnoreCase(word, {cell.data(), cell.size()}); });
}

}  // namespace

bool is_number(std::string_view cell) {
  return to_number<double>(cell) || (cell.find_first_of("0123456789") != std::string_view::npos &&
                                     (parse_with(cell, '.') || parse_with(cell, ',')));
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (cell[0] >= '0' && cell[0] <= '9') return false;
  return is_one_of(cell, {"none", "null", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "nat", "\\n", "-"});
}

bool is_infinity(std::string_view cell) { return is_one_of(cell, {"inf", "+inf", "infinity", "∞"}); }

void NumberStyle::observe(std::string_view cell) {
  cell = split_unit(cell).first;
  if (cell.find_first_of(".,") == std::string_view::npos) return;
  const bool with_point = parse_with(cell, '.').has_value();
  const bool with_comma = parse_with(cell, ',').has_value();
  decimal_point_ |= with_point && !with_comma;
  decimal_comma_ |= with_comma && !with_point;
}

bool NumberStyle::in_doubt(std::string_view cell) const {
  if (decimal_point_ != decimal_comma_) return false;
  // Where nothing speaks for decimal commas, 1.234 is the plain number that it looks like.
  return (decimal_comma_ || cell.find(',') != std::string_view::npos) && parse_with(cell, '.') &&
         parse_with(cell, ',') && parse_with(cell, '.') != parse_with(cell, ',');
}

std::optional<double> NumberStyle::parse(std::string_view cell) const {
  constexpr std::size_t kShortCell = 16;  // a shorter string is copied without an allocation
  if (!decimal_comma_) {
    if (const auto plain = to_number<double>(cell)) return plain;
  } else if (cell.size() < kShortCell && cell.find('.') == std::string_view::npos && !decimal_point_) {
    std::string plain(cell);
    std::ranges::replace(plain, ',', '.');
    if (const auto value = to_number<double>(plain)) return value;
  }
  if (in_doubt(cell)) return std::nullopt;
  const auto usual = parse_with(cell, decimal_comma_ ? ',' : '.');
  return usual ? usual : parse_with(cell, decimal_comma_ ? '.' : ',');
}

std::optional<double> NumberStyle::parse(std::string_view cell, UnitScale unit, double scale) const {
  if (const auto value = parse(cell)) return *value * scale;
  const auto [number, name] = split_unit(cell);
  if (unit == nullptr || name.empty()) return std::nullopt;
  const auto own = unit(name.size() == 1 && unit == in_gbps ? std::string(name) + "bps" : name);  // as in 400G
  if (!own) return std::nullopt;
  const auto value = parse(number);
  if (!value || !std::isfinite(*value * *own)) return std::nullopt;
  return *value * *own;
}

const char* NumberStyle::complaint(std::string_view cell) const {
  return in_doubt(split_unit(cell).first)
             ? "is ambiguous: its mark may be a decimal or a thousands separator; write it with a decimal "
               "point and without thousands separators"
             : "is not a finite number in a known unit";
}

}  // namespace eonsim
