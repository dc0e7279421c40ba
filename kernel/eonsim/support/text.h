// Splits, joins and quotes strings, and converts between them and numbers. Nothing here depends on the locale.
#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace eonsim {

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
// Returns the parts trimmed, and keeps the empty ones.
std::vector<std::string> split(std::string_view text, char separator);
// The same, for a flag's list: an item in double quotes may hold a comma or a semicolon, and keeps its quotes.
std::vector<std::string> split_list(std::string_view text, char separator);
// Takes the quotes off a list's item, if it has any. Two quotes inside them stand for one.
std::string unquoted_item(std::string_view item);
// Writes a text as a list's item, in quotes if it needs them.
std::string quoted_item(std::string_view text);
// Unicode's NFC, in which a letter with an accent has one spelling. Text that is not UTF-8 stays as it is.
std::string normal_form(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
// Users' text in a message: quoted, cut short, and without control characters.
std::string quote(std::string_view text);

// The shortest text that reads back as the same double.
std::string exact(double value);
// Rounds to this many decimals, and never writes a minus before zero.
std::string fixed(double value, int decimals);

// The whole text as a finite number, or nothing.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  if constexpr (std::is_floating_point_v<Number>) {
    if (!std::isfinite(value)) return std::nullopt;
  }
  return value;
}

}  // namespace eonsim
