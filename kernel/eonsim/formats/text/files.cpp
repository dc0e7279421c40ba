// These use POSIX calls directly, since streams can neither sync nor lock a file.
#include "eonsim/formats/text/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "eonsim/support/error.h"

namespace eonsim {

OutputFile::OutputFile(const std::string& path, Mode mode, const std::string& name)
    : name_(name.empty() ? path : name),
      descriptor_(
          open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (mode == Mode::kAppend ? O_APPEND : O_TRUNC), 0666)) {
  if (descriptor_ < 0) report();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void OutputFile::report() const { fail("cannot write ", name_, ": ", std::strerror(errno)); }

void OutputFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) report();
    if (written > 0) text.remove_prefix(written);
  }
}

void OutputFile::sync() const {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) report();
}

void OutputFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) report();
}

// Some cluster file systems have no locks at all. There it is better to run than to refuse.
bool OutputFile::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

NewFile::~NewFile() { unlink((path_ + ".new").c_str()); }

void NewFile::commit() {
  file_.sync();
  file_.close();
  if (rename((path_ + ".new").c_str(), path_.c_str()) != 0) fail("cannot write ", path_, ": ", std::strerror(errno));
  sync_name(path_);
}

void make_folder(const std::string& path) {
  const std::filesystem::path folder = path;
  std::error_code error;
  if (path.empty() || std::filesystem::is_directory(folder, error)) return;
  make_folder(folder.parent_path());
  std::filesystem::create_directory(folder, error);
  if (error) fail("cannot make the folder ", path, ": ", error.message());
  sync_name(path);
}

void sync_name(const std::string& path) {
  const int folder = open(std::filesystem::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;  // one may write in a folder that one may not read
  const int error = fsync(folder) == 0 ? 0 : errno;
  close(folder);
  if (error != 0 && error != EINVAL) fail("cannot write ", path, ": ", std::strerror(error));
}

void write_file(const std::string& path, std::string_view text) {
  std::error_code ignored;
  if (const auto status = std::filesystem::symlink_status(path, ignored); exists(status) && !is_regular_file(status)) {
    OutputFile file(path, OutputFile::Mode::kReplace);
    file.write(text);
    file.close();
    return;
  }
  NewFile file(path);
  file.write(text);
  file.commit();
}

std::string read_bytes(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse(path, ": cannot open the file: ", std::strerror(errno));
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace eonsim
