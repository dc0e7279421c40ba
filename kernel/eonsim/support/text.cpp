// Abseil does the work on ASCII and utf8proc that on Unicode. Debian's Abseil has a string_view of its own, so texts
// are passed to it as a pointer and a size.
#include "eonsim/support/text.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace eonsim {
namespace {

// The position of the quote that closes the one at `opening`, or npos. Two quotes in a row close nothing.
std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t end = text.find('"', opening + 1);
  while (end < text.size() && text.substr(end).starts_with("\"\"")) end = text.find('"', end + 2);
  return end;
}

// In UTF-8, all bytes of a character but its first look like 10xxxxxx.
bool is_continuation_byte(char byte) { return (byte & 0xc0) == 0x80; }

}  // namespace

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

std::vector<std::string> split_list(std::string_view text, char separator) {
  std::vector<std::string> items;
  std::size_t start = 0;
  bool opens = true;  // a quote has a meaning only at the start of an item
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (opens && text[k] == '"') {
      const std::size_t end = closing_quote(text, k);
      if (end < text.size()) k = end;
    }
    if (text[k] == separator) {
      items.emplace_back(trim(text.substr(start, k - start)));
      start = k + 1;
    }
    opens = text[k] == ',' || text[k] == ';' || (opens && text[k] == ' ');
  }
  items.emplace_back(trim(text.substr(start)));
  return items;
}

std::string unquoted_item(std::string_view item) {
  if (item.size() < 2 || item.front() != '"' || item.back() != '"') return std::string(item);
  return absl::StrReplaceAll({item.data() + 1, item.size() - 2}, {{"\"\"", "\""}});
}

std::string quoted_item(std::string_view text) {
  if (text.find_first_of(",;") == std::string_view::npos && !text.starts_with('"')) return std::string(text);
  return '"' + absl::StrReplaceAll({text.data(), text.size()}, {{"\"", "\"\""}}) + '"';
}

std::string normal_form(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return absl::ascii_isascii(c); })) return std::string(text);
  utf8proc_uint8_t* composed = nullptr;
  const auto length = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &composed,
                                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  std::string normal(length < 0 ? text : std::string_view(reinterpret_cast<const char*>(composed), length));
  std::free(composed);
  return normal;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  return absl::StrJoin(parts, {separator.data(), separator.size()});
}

std::string quote(std::string_view text) {
  constexpr std::size_t kMostBytes = 60;
  std::size_t length = std::min(text.size(), kMostBytes);
  while (length < text.size() && length > 0 && is_continuation_byte(text[length])) --length;
  std::string shown = "'";
  for (const char c : text.substr(0, length)) shown += absl::ascii_iscntrl(c) ? '?' : c;
  return shown + (length < text.size() ? "...'" : "'");
}

std::string exact(double value) {
  std::array<char, 32> digits{};
  // Counts stay in full, where the shortest form would write 100000 as 1e+05.
  const bool whole = std::abs(value) <= 0x1p53 && value == std::trunc(value);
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
