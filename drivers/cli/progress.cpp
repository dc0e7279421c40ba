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
  if (seconds < 100) return fixed(seconds, 0) + " s";
  return seconds < 6000 ? fixed(seconds / 60, 0) + " min" : fixed(seconds / 3600, 1) + " h";
}

// One less than the terminal's, as a line that wraps cannot be replaced.
std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col - 1 : 79;
}

}  // namespace

Progress::Progress(bool in_logs) {
  const bool terminal = isatty(STDERR_FILENO) != 0;
  if (!terminal && !in_logs) return;
  ticker_ = std::jthread([this, terminal](const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    // A log gets lines ever less often, up to one a minute.
    for (double pause = terminal ? 0.25 : 1;; pause = terminal ? pause : std::min(60.0, 1.5 * pause)) {
      if (stopped_.wait_for(lock, stop, std::chrono::duration<double>(pause), [&] { return stop.stop_requested(); }))
        return;
      if (terminal) show_status(line(terminal_width()));
      if (!terminal && total_ + done_ > 0) tell(line(SIZE_MAX));
    }
  });
}

Progress::~Progress() {
  ticker_ = {};
  show_status("");
}

void Progress::begin(std::string stage) {
  const std::lock_guard lock(mutex_);
  stage_ = std::move(stage);
  total_ = done_ = 0;
  stopwatch_.lap();
}

void Progress::update(std::uint64_t done, std::uint64_t total) {
  const std::lock_guard lock(mutex_);
  if (total != total_ || done < done_) {
    resumed_ = done;
    worked_ = first_work_ = 0;
    stopwatch_.lap();
  }
  done_ = done;
  total_ = total;
}

std::string Progress::line(std::size_t width) {
  const double seconds = stopwatch_.seconds();
  const double work = std::max(static_cast<double>(done_), static_cast<double>(resumed_) + worked_);
  if (first_work_ == 0 && work > static_cast<double>(resumed_))
    std::tie(first_work_, first_seconds_) = std::pair(work, seconds);
  const auto total = static_cast<double>(total_);
  const bool knows_pace = total_ > 0 && first_work_ > 0 && work > first_work_ && seconds > first_seconds_ + 1;
  const std::string time =
      knows_pace
          ? "about " + duration((seconds - first_seconds_) * std::max(0.0, total - work) / (work - first_work_)) +
                " left"
          : duration(seconds) + " so far";
  const std::string share = total_ > 0 ? fixed(std::floor(1000 * std::min(work / total, 1.0)) / 10, 1) + "%, " : "";
  const std::string runs = total_ > 0  ? cat(done_, " of ", total_, " runs done, ")
                           : done_ > 0 ? cat(done_, " runs done, ")
                                       : "";
  for (const std::string& text : {cat(stage_, ": ", runs, share, time), cat(stage_, ": ", share, time)}) {
    if (text.size() <= width) return text;
  }
  return (share + time).substr(0, width);
}

}  // namespace eonsim
