#include "eonsim/formats/text/files.h"

#include <absl/strings/str_format.h>
#include <boost/crc.hpp>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

template <class Take>
void each_chunk(const std::string& path, const Take& take) {
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse(path, ": cannot open the file: ", std::strerror(errno));
  std::string chunk(1 << 16, '\0');
  while (file.read(chunk.data(), std::ssize(chunk)).gcount() > 0) take(std::string_view(chunk.data(), file.gcount()));
}

}  // namespace

OutputFile::OutputFile(std::string path, Mode mode)
    : path_(std::move(path)),
      descriptor_(
          open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (mode == Mode::kAppend ? O_APPEND : O_TRUNC), 0666)) {
  if (descriptor_ < 0) fail("cannot write ", path_, ": ", std::strerror(errno));
}

OutputFile::~OutputFile() { close(descriptor_); }

void OutputFile::write(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor_, text.data(), text.size());
    if (written < 0 && errno != EINTR) fail("cannot write ", path_, ": ", std::strerror(errno));
    if (written > 0) text.remove_prefix(written);
  }
}

void OutputFile::sync() {
  if (fdatasync(descriptor_) != 0 && errno != EINVAL) fail("cannot write ", path_, ": ", std::strerror(errno));
}

// Some cluster file systems have no locks at all. There it is better to run than to refuse.
bool OutputFile::try_lock() const { return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK; }

void make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) fail("cannot make the folder ", path, ": ", error.message());
}

void write_file(const std::string& path, std::string_view text) {
  OutputFile(path, OutputFile::Mode::kReplace).write(text);
}

std::string read_bytes(const std::string& path) {
  std::string bytes;
  each_chunk(path, [&](std::string_view chunk) { bytes += chunk; });
  return bytes;
}

std::string hash_of(const std::string& path) {
  namespace fs = std::filesystem;
  boost::crc_optimal<64, 0x42f0e1eba9ea3693, ~0ULL, ~0ULL, true, true> crc;
  const auto add = [&](std::string_view bytes) { crc.process_bytes(bytes.data(), bytes.size()); };
  if (fs::is_directory(path)) {
    for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(path), fs::directory_iterator())) {
      if (!fs::is_regular_file(file)) continue;
      add(file.filename().string());
      each_chunk(file, add);
    }
  } else {
    if (!fs::is_regular_file(path))
      refuse(path, ": with --out an input must be a regular file, so that it can be recognised later");
    each_chunk(path, add);
  }
  return absl::StrFormat("crc64:%016x", crc.checksum());
}

}  // namespace eonsim
