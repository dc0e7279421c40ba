// Preloaded into the command by the tests. It logs each sync to $SYNC_LOG, and fails to close any written file whose
// name holds $FAIL_CLOSE, as a network file system over its quota does. With $WRONG_SINE, results go wrong.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace {

std::array<char, 4096> path_of(int descriptor) {
  std::array<char, 64> link{};
  std::snprintf(link.data(), link.size(), "/proc/self/fd/%d", descriptor);
  std::array<char, 4096> path{};
  if (readlink(link.data(), path.data(), path.size() - 1) < 0) path[0] = 0;
  return path;
}

int log_sync(int descriptor) {
  struct stat status{};
  const char* log = std::getenv("SYNC_LOG");
  if (log == nullptr || fstat(descriptor, &status) != 0) return 0;
  const int file = open(log, O_WRONLY | O_CREAT | O_APPEND, 0666);
  dprintf(file, "%s %ld\n", path_of(descriptor).data(), static_cast<long>(status.st_size));
  return close(file);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved
extern "C" int fsync(int descriptor) { return log_sync(descriptor); }
extern "C" int fdatasync(int descriptor) { return log_sync(descriptor); }

extern "C" double sin(double x) {
  static const auto real = reinterpret_cast<double (*)(double)>(dlsym(RTLD_NEXT, "sin"));
  static const double scale = std::getenv("WRONG_SINE") != nullptr ? 0.5 : 1;
  return scale * real(x);
}

extern "C" int close(int descriptor) {
  const char* name = std::getenv("FAIL_CLOSE");
  const bool fails = name != nullptr && std::strstr(path_of(descriptor).data(), name) != nullptr &&
                     (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
  const auto result = static_cast<int>(syscall(SYS_close, descriptor));
  if (fails) errno = EDQUOT;
  return fails ? -1 : result;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
