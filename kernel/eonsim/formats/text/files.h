// Writing files so that every failure is noticed.
#pragma once

#include <string>
#include <string_view>

namespace eonsim {

class OutputFile {
 public:
  enum class Mode : char { kReplace, kAppend };

  OutputFile(std::string path, Mode mode);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // Unbuffered: once this returns, killing the process loses nothing.
  void write(std::string_view text);
  // Waits for the disk.
  void sync();
  // False if another process holds the lock. It ends with this process, however that ends.
  bool try_lock() const;

 private:
  std::string path_;
  int descriptor_;
};

void make_folder(const std::string& path);
void write_file(const std::string& path, std::string_view text);
// The bytes as they are.
std::string read_bytes(const std::string& path);

// "crc64:" and the CRC-64/XZ of a file, or of the names and bytes of a folder's files.
std::string hash_of(const std::string& path);

}  // namespace eonsim
