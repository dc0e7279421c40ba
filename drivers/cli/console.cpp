// One mutex orders all writes, and each write first removes the progress line. The signal handler takes no lock: it
// writes a message that was prepared for it.
#include "cli/console.h"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <mutex>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

std::mutex console_mutex;
bool status_shown = false;
const std::string* interrupt_message = nullptr;

void clear_status() {
  constexpr const char* kEraseLine = "\r\033[K";
  if (status_shown) std::fputs(kEraseLine, stderr);
  status_shown = false;
}

void check_output(bool written) {
  if (!written) fail("cannot write to standard output: ", std::strerror(errno));
}

void interrupted(int signal) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, interrupt_message->data(), interrupt_message->size());
  // A shell leaves its loop only if the command died of the signal, and not if it exited, whatever the status.
  std::signal(signal, SIG_DFL);
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, signal);
  pthread_sigmask(SIG_UNBLOCK, &blocked, nullptr);
  std::raise(signal);
  _exit(128 + signal);  // the first process of a container cannot die of its own signal
}

// The thread that was writing at a fork() does not exist in the child, and the status line is the parent's.
void reset_console_in_child() {
  std::construct_at(&console_mutex);
  status_shown = false;
}

[[gnu::constructor]] void register_console_fork_handler() { pthread_atfork(nullptr, nullptr, reset_console_in_child); }

}  // namespace

void reserve_standard_streams() {
  // Opened for reading, so that a write fails as it would have.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != stream) _exit(1);
  }
}

void print(std::string_view text) {
  const std::lock_guard lock(console_mutex);
  clear_status();
  check_output(std::fwrite(text.data(), 1, text.size(), stdout) == text.size());
}

// Closing a copy reports what a network file system held back, and leaves the stream usable.
void close_output() { check_output(std::fflush(stdout) == 0 && close(dup(STDOUT_FILENO)) == 0); }

void tell(std::string_view message) {
  const std::lock_guard lock(console_mutex);
  clear_status();
  std::fputs(cat("eonsim: ", message, '\n').c_str(), stderr);
}

void show_status(std::string_view text) {
  const std::lock_guard lock(console_mutex);
  clear_status();
  std::fputs(std::string(text).c_str(), stderr);
  status_shown = !text.empty();
}

void on_interrupt(const std::string& message) {
  interrupt_message = new std::string("\neonsim: " + message + '\n');  // never freed: a signal may come during exit
  std::signal(SIGINT, interrupted);
  std::signal(SIGTERM, interrupted);
}

}  // namespace eonsim
