// Errors travel as exceptions inside the library, because they must cross plug-ins and oneTBB's tasks. Each has a
// kind, which decides the exit status, the absl::Status and the Python exception that it becomes. No code reads an
// error's words, so they may be changed freely.
#pragma once

#include <cstdint>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace eonsim {

enum class ErrorKind : std::uint8_t {
  kBadInput,     // a setting or a file is wrong
  kIllegalCall,  // a plug-in or a program asked for something that the model does not allow
  kFailure,      // anything else, such as a full disk or a plug-in's own exception
};

class Error : public std::runtime_error {
 public:
  Error(ErrorKind kind, const std::string& what) : std::runtime_error(what), kind_(kind) {}
  ErrorKind kind() const { return kind_; }

 private:
  ErrorKind kind_;
};

class BadInput : public Error {
 public:
  explicit BadInput(const std::string& what, std::string flag = "")
      : Error(ErrorKind::kBadInput, what), flag_(std::move(flag)) {}
  // The flag whose value is at fault, without its dashes. It is empty if there is no such flag.
  const std::string& flag() const { return flag_; }

 private:
  std::string flag_;
};

// An error other than bad input in one of several runs, which is known by its position among them.
class RunFailure : public Error {
 public:
  RunFailure(std::size_t position, ErrorKind kind, const std::string& what) : Error(kind, what), position_(position) {}
  std::size_t position() const { return position_; }
  // The same error, with words before it that name the run.
  [[noreturn]] void rethrow_after(const std::string& words) const { throw Error(kind(), words + what()); }

 private:
  std::size_t position_;
};

// Calls `work`, and turns its errors into a RunFailure of the run at this position. An error that already belongs to a
// run stays as it is, and so do those that no single run is to blame for.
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
  } catch (const Error& error) {
    throw RunFailure(position, error.kind(), error.what());
  } catch (const std::exception& error) {
    throw RunFailure(position, ErrorKind::kFailure, error.what());
  } catch (...) {
    throw RunFailure(position, ErrorKind::kFailure, "a plug-in threw something that is no std::exception");
  }
}

// Joins the parts as text. Unlike absl::StrCat in Debian's Abseil, it takes std::string_view, characters and paths.
template <class... Parts>
std::string cat(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// Throws for bad input. The message names the file or the value at fault.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse(const Parts&... parts) {
  throw BadInput(cat(parts...));
}

// Throws for a bad value of a flag, which is named without its dashes.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse_flag(std::string_view flag, const Parts&... parts) {
  throw BadInput(cat("--", flag, ": ", parts...), std::string(flag));
}

// Throws for an illegal call. It must come before the call has changed anything.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse_call(const Parts&... parts) {
  throw Error(ErrorKind::kIllegalCall, cat(parts...));
}

template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(const Parts&... parts) {
  throw Error(ErrorKind::kFailure, cat(parts...));
}

}  // namespace eonsim
