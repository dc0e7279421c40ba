// Errors travel as exceptions inside the library and become an absl::Status at its public edge.
#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace eonsim {

// The user's mistake, as opposed to a failure of the machine or of a plug-in.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Unlike absl::StrCat in Debian's Abseil, this takes std::string_view, characters and paths.
template <class... Parts>
std::string cat(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Parts&... parts) {
  throw BadInput(cat(parts...));
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(const Parts&... parts) {
  throw std::runtime_error(cat(parts...));
}

}  // namespace eonsim
