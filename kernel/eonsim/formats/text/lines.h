#pragma once

#include <cstdint>
#include <istream>
#include <memory>
#include <string>
#include <string_view>

#include "eonsim/formats/text/checksums.h"
#include "eonsim/support/error.h"

namespace eonsim {

template <class... Parts>
[[noreturn]] void refuse_at(std::string_view file, std::int64_t line, const Parts&... parts) {
  refuse(file, ':', line, ": ", parts...);
}

// A text file's lines in UTF-8, whether it is in UTF-8, UTF-16 or Windows-1252, and however its lines end.
// The only place that decodes input. It streams, so a file of any size takes little memory.
class Lines {
 public:
  // `checksums` hears what the file held, once its end is reached.
  static Lines of_file(const std::string& path, std::uint64_t max_bytes, Checksums* checksums = nullptr);
  static Lines of_text(std::string name, std::string_view text);

  // The line is valid until the next call.
  bool next(std::string_view& line);
  // All that is left, with '\n' after each line.
  std::string rest();

  const std::string& name() const { return name_; }
  std::int64_t number() const { return number_; }

 private:
  Lines(std::string name, std::unique_ptr<std::istream> stream, std::uint64_t max_bytes);
  bool refill();

  std::string name_;
  std::unique_ptr<std::istream> stream_;
  std::uint64_t max_bytes_;
  std::uint64_t bytes_ = 0;
  Checksums* checksums_ = nullptr;
  std::uint64_t crc_ = 0;
  const char* wide_encoding_ = nullptr;
  std::string undecoded_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::string recoded_;
  std::int64_t number_ = 0;
};

// A whole file of at most kMaxFileBytes, decoded.
std::string read_text(const std::string& path);

}  // namespace eonsim
