// Turns the bytes of an input into numbered lines of UTF-8, which all readers work on.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/bytes.h"
#include "eonsim/support/error.h"

namespace eonsim {

template <class... Parts>
[[noreturn]] void refuse_at(std::string_view file, std::int64_t line, const Parts&... parts) {
  refuse(file, ':', line, ": ", parts...);
}

// The file that an input's path leads to: the path itself, or the FILE of FILE:SHEET, which names a workbook's sheet.
std::string file_of_input(const std::string& path);

// A text file's lines in UTF-8, whether it is in UTF-8, UTF-16 or Windows-1252, gzipped or not, and however its lines
// end. The only place that decodes input. It streams, so a text file of any size takes little memory.
// A workbook gives a line for each row of one sheet.
class Lines {
 public:
  // `checksums` hears what the file held, once its end is reached.
  static Lines of_file(const std::string& path, std::uint64_t max_bytes, Checksums* checksums = nullptr);
  static Lines of_text(std::string name, std::string_view text, std::uint64_t max_bytes = UINT64_MAX);

  // The line is valid until the next call.
  bool next(std::string_view& line);
  // All that is left, with '\n' after each line.
  std::string rest();

  const std::string& name() const { return name_; }
  std::int64_t number() const { return number_; }
  // What was assumed in opening it, such as the choice of a sheet.
  const std::vector<std::string>& notices() const { return notices_; }

 private:
  Lines(std::string name, std::unique_ptr<ByteStream> bytes, const std::string& sheet, std::uint64_t max_bytes);
  bool refill();

  std::string name_;
  std::unique_ptr<ByteStream> bytes_;
  std::vector<std::string> notices_;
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
