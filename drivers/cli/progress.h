#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>

#include "eonsim/support/stopwatch.h"

namespace eonsim {

// Shows runs done and time left: on a terminal as one changing line, and in a log as a plain line now and then.
// It ticks on its own thread, so that one long run shows signs of life too.
class Progress {
 public:
  explicit Progress(bool in_logs);
  ~Progress();

  void begin(std::string stage);
  // The total is 0 while it is not known.
  void update(std::uint64_t done, std::uint64_t total);
  // Work inside runs, in whole runs.
  void work(double runs) { worked_ += runs; }

 private:
  std::string line(std::size_t width);

  std::mutex mutex_;
  std::condition_variable_any stopped_;
  std::string stage_;
  Stopwatch stopwatch_;
  std::uint64_t resumed_ = 0;
  std::uint64_t done_ = 0;
  std::uint64_t total_ = 0;
  std::atomic<double> worked_ = 0;
  // The first work that was seen. The time before it went into building paths, and says nothing of the pace.
  double first_work_ = 0;
  double first_seconds_ = 0;
  std::jthread ticker_;
};

}  // namespace eonsim
