// UTF-16 and UTF-32 are recognised at the start of the file, and decoded chunk by chunk. Other text is taken for UTF-8,
// and a line that is not valid as such is decoded as Windows-1252.
#include "eonsim/formats/text/lines.h"

#include <iconv.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <utility>

#include "eonsim/formats/text/workbook.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

// Appends `input` as UTF-8 and returns how many bytes it took: all, or up to one that is wrong or cut short.
std::size_t decode(const char* encoding, std::string_view input, std::string& output) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) fail("this system cannot decode ", encoding);
  char* from = const_cast<char*>(input.data());
  std::size_t left = input.size();
  std::size_t room = 3 * left;
  output.resize(output.size() + room);
  char* to = output.data() + output.size() - room;
  iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  output.resize(output.size() - room);
  return input.size() - left;
}

// What the bytes outside ASCII of a text are.
struct NonAsciiBytes {
  bool has_utf8 = false;
  bool has_invalid = false;
};

// A lead byte 110xxxxx is followed by one byte 10xxxxxx, 1110xxxx by two, and 11110xxx by three.
std::size_t continuation_bytes(unsigned char lead) {
  if (lead >= 0xf0) return 3;
  return lead >= 0xe0 ? 2 : 1;
}

NonAsciiBytes classify(std::string_view text) {
  NonAsciiBytes found;
  for (std::size_t k = 0; k < text.size();) {
    const auto lead = static_cast<unsigned char>(text[k++]);
    if (lead < 0x80) continue;
    const std::size_t more = continuation_bytes(lead);
    const bool whole = lead >= 0xc2 && lead <= 0xf4 && k + more <= text.size() &&
                       std::ranges::all_of(text.substr(k, more), [](char c) { return (c & 0xc0) == 0x80; });
    if (whole) {
      found.has_utf8 = true;
      k += more;
    } else {
      found.has_invalid = true;
    }
  }
  return found;
}

// By the byte-order mark, or by the zero byte that comes with an ASCII letter.
const char* wide_encoding(std::string_view start) {
  if (start.size() < 2) return nullptr;
  if (start.starts_with(std::string_view("\xff\xfe\0\0", 4))) return "UTF-32LE";
  if (start.starts_with("\xff\xfe") || (start[0] != 0 && start[1] == 0)) return "UTF-16LE";
  if (start.starts_with("\xfe\xff") || (start[0] == 0 && start[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::unique_ptr<ByteStream> bytes_of_text(const std::string& name, std::string text, std::uint64_t max_bytes) {
  return std::make_unique<ByteStream>(name, std::make_unique<std::istringstream>(std::move(text)), max_bytes, nullptr);
}

// A zip archive's directory is at its end, so it cannot be streamed.
std::string whole_archive(const std::string& name, ByteStream& bytes) {
  constexpr std::uint64_t kMaxArchiveBytes = 256 << 20;
  std::string archive;
  while (!bytes.peek().empty()) {
    archive += bytes.next();
    if (archive.size() > kMaxArchiveBytes) refuse_size(name, "the workbook", kMaxArchiveBytes);
  }
  return archive;
}

}  // namespace

// A sheet's name cannot hold a colon, but a file's name can.
std::string file_of_input(const std::string& path) {
  std::error_code ignored;
  const std::string file = path.substr(0, path.rfind(':'));
  return !std::filesystem::exists(path, ignored) && std::filesystem::exists(file, ignored) ? file : path;
}

Lines::Lines(std::string name, std::unique_ptr<ByteStream> bytes, const std::string& sheet, std::uint64_t max_bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)) {
  constexpr std::string_view kOleSignature = "\xd0\xcf\x11\xe0";
  constexpr std::string_view kZipSignature = "PK\x03\x04";
  if (bytes_->peek().starts_with(kOleSignature))
    refuse(name_, ": this is an .xls workbook, or one with a password; save it as .xlsx without one, or as CSV");
  if (bytes_->peek().starts_with(kZipSignature)) {
    SheetText table = read_workbook(name_, whole_archive(name_, *bytes_), sheet, max_bytes);
    notices_ = std::move(table.notices);
    bytes_ = bytes_of_text(name_, std::move(table.text), max_bytes);
  } else if (!sheet.empty()) {
    refuse(name_, ": the file is no .xlsx workbook, so it has no sheets");
  }
  wide_encoding_ = wide_encoding(bytes_->peek());
}

Lines Lines::of_file(const std::string& path, std::uint64_t max_bytes, Checksums* checksums) {
  const std::string file = file_of_input(path);
  const std::string sheet = file == path ? "" : path.substr(file.size() + 1);
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) refuse(path, ": this is a folder, not a file");
  if (const auto size = std::filesystem::file_size(file, error); !error && size > max_bytes)
    refuse_size(path, "the file", max_bytes);
  auto stream = std::make_unique<std::ifstream>(file, std::ios::binary);
  if (!*stream) refuse(path, ": cannot open the file: ", std::strerror(errno));
  return {path, std::make_unique<ByteStream>(path, std::move(stream), max_bytes, checksums), sheet, max_bytes};
}

Lines Lines::of_text(std::string name, std::string_view text, std::uint64_t max_bytes) {
  auto bytes = bytes_of_text(name, std::string(text), max_bytes);
  return {std::move(name), std::move(bytes), "", max_bytes};
}

bool Lines::refill() {
  const std::string chunk = bytes_->next();
  buffer_.erase(0, position_);
  position_ = 0;
  if (buffer_.size() > kMaxFileBytes)
    refuse_at(name_, number_ + 1, "the line is longer than ", kMaxFileBytes >> 20, " MiB");
  if (wide_encoding_ == nullptr) {
    buffer_ += chunk;
  } else {
    undecoded_ += chunk;
    undecoded_.erase(0, decode(wide_encoding_, undecoded_, buffer_));
    // Up to three bytes of a letter may wait for the next chunk.
    if (undecoded_.size() > (chunk.empty() ? 0U : 3U))
      refuse(name_, ": the file is not valid ", wide_encoding_, " text");
  }
  return !chunk.empty();
}

bool Lines::next(std::string_view& line) {
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  std::size_t length = 0;
  std::uint64_t seen = 0;  // the OR of the line's bytes, whose top bits tell whether any is outside ASCII
  // One byte past the line's end is wanted too, as "\r\n" may lie across two chunks.
  for (bool more = true;; more = refill()) {
    // Skips eight bytes at a time, up to the first that is '\r' (0d) or less. Subtracting 0e from such a byte sets
    // its top bit, and ~word rules out bytes that had it set before. Only the lowest mark is used:
    //   bytes, lowest first   41 c3 0a 42
    //   minus 0e each         33 b5 fc 33
    //   controls              00 00 80 00
    for (std::uint64_t word = 0; position_ + length + 8 <= buffer_.size(); length += 8, seen |= word) {
      std::memcpy(&word, &buffer_[position_ + length], 8);
      const std::uint64_t controls = (word - ('\r' + 1) * kEachByte) & ~word & 0x80 * kEachByte;
      if (controls == 0) continue;
      const int plain = std::countr_zero(controls) / 8;
      seen |= word & ((std::uint64_t{1} << 8 * plain) - 1);
      length += plain;
      break;
    }
    for (; position_ + length < buffer_.size(); ++length) {
      const auto c = static_cast<unsigned char>(buffer_[position_ + length]);
      if (c == '\n' || c == '\r') break;
      if (c == 0)
        refuse_at(name_, number_ + 1, "this is not a text file; of packed files, only gzip and .xlsx are read");
      seen |= c;
    }
    if (position_ + length + 1 < buffer_.size() || !more) break;
  }
  if (position_ == buffer_.size()) return false;
  line = std::string_view(buffer_).substr(position_, length);
  position_ += length;
  if (position_ < buffer_.size() && buffer_[position_] == '\r') ++position_;
  if (position_ < buffer_.size() && buffer_[position_] == '\n') ++position_;
  ++number_;
  if (line.starts_with("\xef\xbb\xbf")) line.remove_prefix(3);  // the byte-order mark
  if (line == "\x1a") line = {};                                // the end-of-file mark of DOS
  const bool is_ascii = (seen & 0x80 * kEachByte) == 0;
  if (is_ascii) return true;
  if (const NonAsciiBytes found = classify(line); found.has_invalid) {
    if (found.has_utf8) refuse_at(name_, number_, "the line mixes UTF-8 with another encoding; save the file as UTF-8");
    recoded_.clear();
    if (decode("WINDOWS-1252", line, recoded_) < line.size()) {
      refuse_at(name_, number_, "the text is neither UTF-8 nor Windows-1252; save the file as UTF-8");
    }
    line = recoded_;
  }
  return true;
}

std::string Lines::rest() {
  std::string text;
  for (std::string_view line; next(line);) text.append(line).push_back('\n');
  return text;
}

std::string read_text(const std::string& path) { return Lines::of_file(path, kMaxFileBytes).rest(); }

}  // namespace eonsim
