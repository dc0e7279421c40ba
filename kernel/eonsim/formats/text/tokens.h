// A tokeniser for the formats that are made of words: GML, SNDlib's native text, and lists that begin with counts. It
// keeps one token ahead.
#pragma once

#include <string>
#include <string_view>

#include "eonsim/formats/text/lines.h"
#include "eonsim/support/text.h"

namespace eonsim {

// Splits text into words, brackets and quoted strings, passing over # comments.
class Tokens {
 public:
  Tokens(const std::string& file, std::string_view text, std::string_view brackets = "")
      : file_(file), rest_(text), ends_(std::string(brackets) + " \t\r\n"), brackets_(brackets) {
    advance();
  }

  bool done() const { return token_.empty(); }
  std::string_view peek() const { return token_; }
  // Of the token that peek() shows; at the end, of the last one.
  int line() const { return token_line_; }

  // `wanted` says what belongs here, should the text end.
  std::string_view take(std::string_view wanted) {
    if (done()) refuse_at(file_, line(), "the file ends where ", wanted, " should follow");
    const std::string_view taken = token_;
    advance();
    return taken;
  }

  bool skip(std::string_view token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  void expect(std::string_view token) {
    if (!skip(token))
      refuse_at(file_, line(), "expected '", token, "', found ", done() ? "the file's end" : quote(token_));
  }

  double take_number(std::string_view wanted) {
    const int at = line();
    const std::string_view text = take(wanted);
    const auto value = to_number<double>(text);
    if (!value) refuse_at(file_, at, quote(text), " is not ", wanted);
    return *value;
  }

 private:
  void consume(std::size_t count) {
    for (const char c : rest_.substr(0, count)) line_ += c == '\n' ? 1 : 0;
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  void skip_blanks() { consume(rest_.find_first_not_of(" \t\r\n")); }

  void advance() {
    skip_blanks();
    while (rest_.starts_with('#')) {
      consume(rest_.find('\n'));
      skip_blanks();
    }
    token_ = {};
    if (rest_.empty()) return;
    token_line_ = line_;
    std::size_t length = brackets_.find(rest_[0]) != std::string_view::npos ? 1 : rest_.find_first_of(ends_);
    if (rest_[0] == '"') {
      length = rest_.find('"', 1) + 1;
      if (length == 0) refuse_at(file_, line_, "a quote is never closed");
    }
    token_ = rest_.substr(0, length);
    consume(length);
  }

  const std::string& file_;
  std::string_view rest_;
  std::string ends_;
  std::string_view brackets_;
  std::string_view token_;
  int line_ = 1;
  int token_line_ = 1;
};

}  // namespace eonsim
