// Shows runs done and time left: on a terminal as one changing line, and in a log as a plain line now and then. It
// ticks on its own thread, so that one long run shows signs of life too.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>

#include "eonsim/support/stopwatch.h"

namespace eonsim {

class Progress {
 public:
  // With `in_logs`, it also reports if standard error is no terminal.
  explicit Progress(bool in_logs);
  ~Progress();

  void begin(std::string stage);
  // The total is 0 while it is not known.
  void update(std::uint64_t done, std::uint64_t total);
  // Adds work that was done inside runs. Half a run counts as 0.5.
  void work(double runs) { worked_ += runs; }

 private:
  void tick_on_terminal(const std::stop_token& stop);
  void tick_in_log(const std::stop_token& stop);
  // Returns false if the ticker is to stop.
  bool wait(std::unique_lock<std::mutex>& lock, const std::stop_token& stop, double seconds);
  std::string time_text(double work, double seconds) const;
  std::string runs_text() const;
  std::string line(std::size_t width);

  std::mutex mutex_;
  std::condition_variable_any stopped_;
  std::string stage_;
  Stopwatch stopwatch_;
  std::uint64_t resumed_ = 0;  // runs that were done before the stopwatch started
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
  std::atomic<double> worked_ = 0;
  // The pace is measured from the first work that was seen, as the time before it went into building paths.
  struct {
    double work = 0;
    double seconds = 0;
  } first_seen_;
  std::jthread ticker_;
};

}  // namespace eonsim
