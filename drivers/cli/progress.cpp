// The workers only update counters. The ticker's thread turns them into a line, and estimates the time left from the
// pace so far.
#include "cli/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include "cli/console.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string duration(double seconds) {
  constexpr double kMostOfAUnit = 100;
  if (seconds < kMostOfAUnit) return fixed(seconds, 0) + " s";
  if (seconds < kMostOfAUnit * 60) return fixed(seconds / 60, 0) + " min";
  return fixed(seconds / 3600, 1) + " h";
}

// One less than the terminal's, as a line that wraps cannot be replaced.
std::size_t terminal_width() {
  constexpr int kUsualColumns = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : kUsualColumns - 1;
}

}  // namespace

Progress::Progress(bool in_logs) {
  if (isatty(STDERR_FILENO) != 0) {
    ticker_ = std::jthread([this](const std::stop_token& stop) { tick_on_terminal(stop); });
  } else if (in_logs) {
    ticker_ = std::jthread([this](const std::stop_token& stop) { tick_in_log(stop); });
  }
}

Progress::~Progress() {
  ticker_ = {};  // stops and joins it
  show_status("");
}

void Progress::begin(std::string stage) {
  const std::lock_guard lock(mutex_);
  stage_ = std::move(stage);
  total_ = 0;
  done_ = 0;
  stopwatch_.lap();
}

void Progress::update(std::uint64_t done, std::uint64_t total) {
  const std::lock_guard lock(mutex_);
  // Another total, or a count that falls, means that another study has begun.
  if (total != total_ || done < done_) {
    resumed_ = done;
    worked_ = 0;
    first_seen_.work = 0;
    stopwatch_.lap();
  }
  done_ = done;
  total_ = total;
}

bool Progress::wait(std::unique_lock<std::mutex>& lock, const std::stop_token& stop, double seconds) {
  return !stopped_.wait_for(lock, stop, std::chrono::duration<double>(seconds), [&] { return stop.stop_requested(); });
}

void Progress::tick_on_terminal(const std::stop_token& stop) {
  constexpr double kPauseSeconds = 0.25;
  std::unique_lock lock(mutex_);
  while (wait(lock, stop, kPauseSeconds)) show_status(line(terminal_width()));
}

// A log gets lines ever less often, so that a long study does not flood it.
void Progress::tick_in_log(const std::stop_token& stop) {
  constexpr double kGrowth = 1.5;
  constexpr double kLongestPauseSeconds = 60;
  std::unique_lock lock(mutex_);
  double pause_seconds = 1;
  while (wait(lock, stop, pause_seconds)) {
    if (total_ + done_ > 0) tell(line(SIZE_MAX));
    pause_seconds = std::min(kLongestPauseSeconds, kGrowth * pause_seconds);
  }
}

std::string Progress::time_text(double work, double seconds) const {
  const bool knows_pace =
      total_ > 0 && first_seen_.work > 0 && work > first_seen_.work && seconds > first_seen_.seconds + 1;
  if (!knows_pace) return duration(seconds) + " so far";
  const double work_left = std::max(0.0, static_cast<double>(total_) - work);
  return "about " + duration((seconds - first_seen_.seconds) * work_left / (work - first_seen_.work)) + " left";
}

std::string Progress::runs_text() const {
  if (total_ > 0) return cat(done_, " of ", total_, " runs done, ");
  if (done_ > 0) return cat(done_, " runs done, ");
  return "";
}

// The fullest form of the line that fits the width.
std::string Progress::line(std::size_t width) {
  const double seconds = stopwatch_.seconds();
  const double work = std::max(static_cast<double>(done_), static_cast<double>(resumed_) + worked_);
  if (first_seen_.work == 0 && work > static_cast<double>(resumed_)) first_seen_ = {.work = work, .seconds = seconds};
  const auto total = static_cast<double>(total_);
  // The share is rounded down, so that 100% means done.
  const std::string share = total_ > 0 ? fixed(std::floor(1000 * std::min(work / total, 1.0)) / 10, 1) + "%, " : "";
  const std::string time = time_text(work, seconds);
  const std::string runs = runs_text();
  for (const std::string& text : {cat(stage_, ": ", runs, share, time), cat(stage_, ": ", share, time)}) {
    if (text.size() <= width) return text;
  }
  return (share + time).substr(0, width);
}

}  // namespace eonsim
