#include "eonsim/support/text.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <array>

namespace eonsim {

std::string_view trim(std::string_view text) {
  while (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
  while (!text.empty() && absl::ascii_isspace(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower(std::string_view text) { return absl::AsciiStrToLower({text.data(), text.size()}); }

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (;;) {
    const std::size_t end = text.find(separator);
    parts.emplace_back(trim(text.substr(0, end)));
    if (end == std::string_view::npos) return parts;
    text.remove_prefix(end + 1);
  }
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  return absl::StrJoin(parts, {separator.data(), separator.size()});
}

std::string quote(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && length > 0 && (text[length] & 0xc0) == 0x80) --length;  // not inside a UTF-8 letter
  std::string shown = "'";
  for (const char c : text.substr(0, length)) shown += absl::ascii_iscntrl(c) ? '?' : c;
  return shown + (length < text.size() ? "...'" : "'");
}

std::string exact(double value) {
  std::array<char, 32> digits{};
  // Counts stay in full, where the shortest form would write 100000 as 1e+05.
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);
  char* end = whole ? std::to_chars(digits.begin(), digits.end(), static_cast<long long>(value)).ptr
                    : std::to_chars(digits.begin(), digits.end(), value).ptr;
  return {digits.data(), end};
}

std::string fixed(double value, int decimals) {
  std::string text = absl::StrFormat("%.*f", decimals, value);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
  return text;
}

}  // namespace eonsim
