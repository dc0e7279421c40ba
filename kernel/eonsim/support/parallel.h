// The few parallel loops that eonsim needs. This header hides oneTBB's, which are slow to compile, and all that it
// offers also works in a child of fork().
#pragma once

#include <functional>
#include <memory>

namespace eonsim {

// Runs `work` with at most `threads` threads; 0 means all cores.
void with_threads(int threads, const std::function<void()>& work);

// Calls body(0) … body(count − 1) in parallel. An exception reaches the caller.
void parallel_for(int count, const std::function<void(int)>& body);

// Every thread runs tasks from `next`, which is called by one at a time, until it gives an empty one.
void parallel_drain(const std::function<std::function<void()>()>& next);

// Threads for a short loop that is repeated. Each gets the same part every time, and so finds its data in its cache.
class ThreadPool {
 public:
  explicit ThreadPool(int threads);  // 0 means all cores
  ~ThreadPool();
  // Cuts 0 … count − 1 into ranges, and calls `body` with each.
  void share(int count, const std::function<void(int begin, int end)>& body);

 private:
  struct Arena;
  int threads_;
  std::unique_ptr<Arena> arena_;
};

// Like std::call_once, but waiting threads help with parallel loops inside. Work that another thread had begun at a
// fork() is done anew in the child.
class Once {
 public:
  Once();
  ~Once();
  void operator()(const std::function<void()>& work);

 private:
  struct Flag;
  std::unique_ptr<Flag> flag_;
};

}  // namespace eonsim
