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

// Any other failure in one of several runs, which is known by its position among them.
class RunFailure : public std::runtime_error {
 public:
  RunFailure(std::size_t position, const std::string& what) : std::runtime_error(what), position(position) {}
  std::size_t position;
};

// Lays a failure of `work` at this run's door, unless it is already at another's.
template <class Work>
decltype(auto) with_run_context(std::size_t position, const Work& work) {
  try {
    return work();
  } catch (const BadInput&) {
    throw;
  } catch (const RunFailure&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw RunFailure(position, error.what());
  } catch (...) {
    throw RunFailure(position, "a plug-in threw something that is no std::exception");
  }
}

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
