#include "cli/progress.h"

#include <unistd.h>

#include "cli/console.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string duration(double seconds) {
  if (seconds < 100) return fixed(seconds, 0) + " s";
  return seconds < 6000 ? fixed(seconds / 60, 0) + " min" : fixed(seconds / 3600, 1) + " h";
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
      if (terminal) show_status(line());
      if (!terminal && total_ > 0) tell(line());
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
  total_ = 0;
  watch_.lap();
}

void Progress::update(std::uint64_t done, std::uint64_t total) {
  const std::lock_guard lock(mutex_);
  if (total != total_ || done < done_) {
    resumed_ = done;
    watch_.lap();
  }
  done_ = done;
  total_ = total;
}

std::string Progress::line() const {
  if (total_ == 0) return cat(stage_, ": working for ", duration(watch_.seconds()));
  const std::string text = cat(stage_, ": ", done_, " of ", total_, " runs done, ");
  if (done_ == resumed_) return text + duration(watch_.seconds()) + " so far";
  return text + "about " +
         duration(watch_.seconds() * static_cast<double>(total_ - done_) / static_cast<double>(done_ - resumed_)) +
         " left";
}

}  // namespace eonsim
