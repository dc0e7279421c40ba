// Checksums of the inputs. They are stored with results, and show when a file changes between two reads.
#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace eonsim {

// CRC-64/XZ, continued from that of the bytes before.
std::uint64_t crc64(std::string_view bytes, std::uint64_t before = 0);

// What each input held when it was first read. Safe on many threads.
class Checksums {
 public:
  // Refuses a file that held something else before.
  void record_or_verify(const std::string& path, std::uint64_t crc);
  bool knows(const std::string& path) const;
  // For a file "crc64:" and its CRC; for a folder "files:" and a CRC over those of the files read in it.
  std::string of(const std::string& path) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::uint64_t> crc_of_path_;
};

// How version 1.0 recorded a folder: "crc64:" and the CRC of the names and bytes of all its files.
std::string checksum_of_whole_folder(const std::string& path);

}  // namespace eonsim
