// Output files that report every failed write, and can be replaced atomically.
#pragma once

#include <string>
#include <string_view>

namespace eonsim {

class OutputFile {
 public:
  enum class Mode : char { kReplace, kAppend };

  // Messages call it `name`, if that is given.
  OutputFile(const std::string& path, Mode mode, const std::string& name = "");
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  // Unbuffered: once this returns, killing the process loses nothing.
  void write(std::string_view text);
  // Waits for the disk.
  void sync() const;
  // Some file systems report a failed write only now, so every file that matters is closed by this.
  void close();
  // False if another process holds the lock. It ends with this process, however that ends.
  bool try_lock() const;

 private:
  [[noreturn]] void report() const;

  std::string name_;
  int descriptor_;
};

// A file that appears whole or not at all, also after a power cut. It is written beside its place.
class NewFile {
 public:
  explicit NewFile(const std::string& path) : path_(path), file_(path + ".new", OutputFile::Mode::kReplace, path) {}
  ~NewFile();

  void write(std::string_view text) { file_.write(text); }
  void commit();

 private:
  std::string path_;
  OutputFile file_;
};

void make_folder(const std::string& path);
// Waits until the disk knows the file's name.
void sync_name(const std::string& path);
// As a NewFile, unless the path is a device, a pipe or a link.
void write_file(const std::string& path, std::string_view text);
// The bytes as they are.
std::string read_bytes(const std::string& path);

}  // namespace eonsim
