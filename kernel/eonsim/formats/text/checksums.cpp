// The CRC takes eight bytes at a time, with a table for each ("slicing by 8"). That is five times as fast as Boost's
// CRC, which takes one.
#include "eonsim/formats/text/checksums.h"

#include <absl/strings/str_format.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <set>

#include "eonsim/formats/text/files.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kCrcPolynomial = 0xc96c5795d7870f42;  // that of ECMA-182, with its bits reversed

// Table k holds what a byte adds to the CRC if k more bytes follow it.
constexpr auto kCrcTables = [] {
  std::array<std::array<std::uint64_t, 256>, 8> tables{};
  for (int byte = 0; byte < 256; ++byte) {
    std::uint64_t crc = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) * kCrcPolynomial);
      table[byte] = crc;
    }
  }
  return tables;
}();

}  // namespace

std::uint64_t crc64(std::string_view bytes, std::uint64_t before) {
  std::uint64_t crc = ~before;
  for (std::uint64_t word = 0; bytes.size() >= 8; bytes.remove_prefix(8)) {
    std::memcpy(&word, bytes.data(), 8);
    word ^= crc;
    crc = 0;
    for (int k = 0; k < 8; ++k) crc ^= kCrcTables[7 - k][(word >> (8 * k)) & 0xff];
  }
  for (const char byte : bytes) crc = (crc >> 8) ^ kCrcTables[0][(crc ^ byte) & 0xff];
  return ~crc;
}

void Checksums::record_or_verify(const std::string& path, std::uint64_t crc) {
  const std::lock_guard lock(mutex_);
  const auto first_read = crc_of_path_.emplace(path, crc).first;
  if (first_read->second != crc)
    refuse(path, " has changed since this command first read it; no result comes from its new content");
}

bool Checksums::knows(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  return crc_of_path_.contains(path) || std::filesystem::is_directory(path);
}

std::string Checksums::of(const std::string& path) const {
  const std::lock_guard lock(mutex_);
  if (!std::filesystem::is_directory(path)) return absl::StrFormat("crc64:%016x", crc_of_path_.at(path));
  const std::string folder = std::filesystem::path(path) / "";
  std::uint64_t crc = 0;
  for (const auto& [file, own] : crc_of_path_) {
    if (file.starts_with(folder)) crc = crc64(cat(file.substr(folder.size()), '/', own, '/'), crc);
  }
  return absl::StrFormat("files:%016x", crc);
}

std::string checksum_of_whole_folder(const std::string& path) {
  namespace fs = std::filesystem;
  std::uint64_t crc = 0;
  for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(path), fs::directory_iterator())) {
    if (fs::is_regular_file(file)) crc = crc64(read_bytes(file), crc64(file.filename().string(), crc));
  }
  return absl::StrFormat("crc64:%016x", crc);
}

}  // namespace eonsim
