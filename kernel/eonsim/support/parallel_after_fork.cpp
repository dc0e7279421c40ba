// Each process has one pool of workers. The caller of a loop works on it too, and idle workers join the oldest loop
// that has indices left and whose limit of threads allows one more.
#include "eonsim/support/parallel_after_fork.h"

#include <absl/cleanup/cleanup.h>
#include <sched.h>

#include <algorithm>
#include <cassert>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "eonsim/support/fork.h"

namespace eonsim::after_fork {
namespace {

// The threads that one call of with_threads() allows. All loops inside it share them.
struct ThreadLimit {
  int total;
  int unused;  // guarded by the pool's mutex
};

thread_local ThreadLimit* current_limit = nullptr;

int available_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

// One call of parallel_for(). Its caller and any workers that join it take the indices one by one.
struct Loop {
  bool has_indices() const { return next_index < count && !failed; }

  void run_indices() {
    try {
      for (std::int64_t index = next_index++; index < count && !failed; index = next_index++)
        body(static_cast<int>(index));
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }

  const std::function<void(int)>& body;
  int count;
  ThreadLimit& limit;
  std::atomic<std::int64_t> next_index = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure = nullptr;
  int workers = 0;  // guarded by the pool's mutex
};

// Workers start when a loop needs them, and live as long as the process.
class PlainThreads {
 public:
  // A child leaves its parent's pool untouched, as that has no workers here and may be locked.
  static PlainThreads& of_this_process() {
    static PlainThreads* pool = nullptr;
    const std::lock_guard lock(fork_safe_mutex(static_cast<const void*>(&pool)));
    if (pool == nullptr || pool->fork_depth_ != fork_depth()) pool = new PlainThreads;
    return *pool;
  }

  void run(Loop& loop) {
    std::unique_lock lock(mutex_);
    loops_.push_back(&loop);
    wake_worker();
    lock.unlock();
    loop.run_indices();
    lock.lock();
    std::erase(loops_, &loop);
    if (loop.workers == 0) return;
    // While this thread waits, a worker may take its place in a nested loop.
    ++loop.limit.unused;
    wake_worker();
    worker_left_.wait(lock, [&] { return loop.workers == 0; });
    --loop.limit.unused;
  }

 private:
  Loop* loop_to_join() const {
    const auto found =
        std::ranges::find_if(loops_, [](const Loop* loop) { return loop->has_indices() && loop->limit.unused > 0; });
    return found != loops_.end() ? *found : nullptr;
  }

  // Each worker that joins a loop wakes the next one.
  void wake_worker() {
    if (loop_to_join() == nullptr) return;
    if (idle_workers_ > 0) {
      work_offered_.notify_one();
      return;
    }
    try {
      std::thread([this] { serve(); }).detach();
      ++idle_workers_;
    } catch (const std::system_error&) {
      // The system allows no more threads, so those that are there do the work.
      return;
    }
  }

  [[noreturn]] void serve() {
    std::unique_lock lock(mutex_);
    for (;;) {
      Loop* loop = loop_to_join();
      if (loop == nullptr) {
        work_offered_.wait(lock);
        continue;
      }
      --idle_workers_;
      --loop->limit.unused;
      ++loop->workers;
      wake_worker();
      lock.unlock();
      current_limit = &loop->limit;
      loop->run_indices();
      lock.lock();
      ++idle_workers_;
      ++loop->limit.unused;
      --loop->workers;
      worker_left_.notify_all();
    }
  }

  int fork_depth_ = fork_depth();
  std::mutex mutex_;
  std::condition_variable work_offered_;
  std::condition_variable worker_left_;
  std::vector<Loop*> loops_;  // oldest first
  int idle_workers_ = 0;
};

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  const int total = threads > 0 ? std::min(threads, available_cores()) : available_cores();
  ThreadLimit limit = {.total = total, .unused = total - 1};
  ThreadLimit* outer = std::exchange(current_limit, &limit);
  const absl::Cleanup restore = [outer] { current_limit = outer; };
  work();
}

int max_threads() { return current_limit != nullptr ? current_limit->total : available_cores(); }

void parallel_for(int count, const std::function<void(int)>& body) {
  if (current_limit == nullptr) {
    with_threads(0, [&] { parallel_for(count, body); });
    return;
  }
  Loop loop = {.body = body, .count = count, .limit = *current_limit};
  PlainThreads::of_this_process().run(loop);
  if (loop.failure) std::rethrow_exception(loop.failure);
}

void parallel_drain(const std::function<std::function<void()>()>& next) {
  std::mutex mutex;
  std::atomic<bool> ended = false;
  const auto take = [&]() -> std::function<void()> {
    const std::lock_guard lock(mutex);
    if (ended) return nullptr;
    std::function<void()> task = next();
    if (!task) ended = true;
    return task;
  };
  parallel_for(max_threads(), [&](int /*thread*/) {
    const absl::Cleanup stop_others = [&] { ended = true; };  // matters after an exception
    while (const std::function<void()> task = take()) task();
  });
}

void exclusively(std::atomic<int>& holder, const std::function<void()>& work) {
  const int this_process = fork_depth();
  assert(this_process > 0);
  while (holder.exchange(this_process) == this_process) holder.wait(this_process);
  const absl::Cleanup release = [&] {
    holder = 0;
    holder.notify_all();
  };
  work();
}

}  // namespace eonsim::after_fork
