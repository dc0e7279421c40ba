// Each call goes to oneTBB, or in a child of fork() to the plain threads of parallel_after_fork.h.
#include "eonsim/support/parallel.h"

#include <oneapi/tbb/collaborative_call_once.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <new>
#include <tuple>

#include "eonsim/support/fork.h"
#include "eonsim/support/parallel_after_fork.h"

namespace eonsim {

namespace {

bool is_forked() { return fork_depth() > 0; }

int usable_threads(int threads) {
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

// Marks a call into oneTBB. The first one registers its thread there, and oneTBB removes the registration when the
// thread or the process ends. That takes locks, on which a child of fork() could wait for ever. So a thread that we
// registered is removed before it forks, and its next call registers it again.
class TbbCall {
 public:
  TbbCall() {
    if (open_calls_ == 0 && !registered_by_us_)
      registered_by_us_ = tbb::this_task_arena::current_thread_index() == tbb::task_arena::not_initialized;
    ++open_calls_;
  }
  TbbCall(const TbbCall&) = delete;
  TbbCall& operator=(const TbbCall&) = delete;
  ~TbbCall() { --open_calls_; }

  static void unregister_thread() {
    if (is_forked() || !registered_by_us_ || open_calls_ > 0) return;
    registered_by_us_ = false;
    // While another handle exists, finalize() only removes this thread, and does not wait for the workers to end.
    const tbb::task_scheduler_handle other(tbb::attach{});
    tbb::task_scheduler_handle handle(tbb::attach{});
    tbb::finalize(handle, std::nothrow);
  }

 private:
  static inline thread_local int open_calls_ = 0;
  static inline thread_local bool registered_by_us_ = false;
};

[[gnu::constructor]] void register_tbb_fork_handler() { pthread_atfork(TbbCall::unregister_thread, nullptr, nullptr); }

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  if (is_forked()) {
    after_fork::with_threads(threads, work);
    return;
  }
  const TbbCall call;
  tbb::task_arena(usable_threads(threads)).execute(work);
}

void parallel_for(int count, const std::function<void(int)>& body) {
  if (count == 1) {
    body(0);
    return;
  }
  if (is_forked()) {
    after_fork::parallel_for(count, body);
    return;
  }
  const TbbCall call;
  // The loop is isolated from cancellation: a caller that goes on must find all of the work done.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_for(0, count, body, tbb::simple_partitioner(), context);
}

void parallel_drain(const std::function<std::function<void()>()>& next) {
  if (is_forked()) {
    after_fork::parallel_drain(next);
    return;
  }
  const TbbCall call;
  using Task = std::function<void()>;
  const auto take = [&](tbb::flow_control& control) {
    Task task = next();
    if (!task) control.stop();
    return task;
  };
  tbb::parallel_pipeline(
      tbb::this_task_arena::max_concurrency(),
      tbb::make_filter<void, Task>(tbb::filter_mode::serial_in_order, take) &
          tbb::make_filter<Task, void>(tbb::filter_mode::parallel, [](const Task& task) { task(); }));
}

struct ThreadPool::Arena {
  tbb::task_arena arena;
};

ThreadPool::ThreadPool(int threads) : threads_(threads) {
  if (!is_forked()) arena_ = std::make_unique<Arena>(Arena{tbb::task_arena(usable_threads(threads))});
}

ThreadPool::~ThreadPool() {
  // Ending the parent's arena would take oneTBB's locks.
  if (is_forked()) std::ignore = arena_.release();
}

void ThreadPool::share(int count, const std::function<void(int, int)>& body) {
  constexpr int kLeastPart = 32;  // waking a thread for less costs more than it saves
  if (count < 2 * kLeastPart) {
    body(0, count);
    return;
  }
  if (is_forked()) {
    after_fork::with_threads(threads_, [&] {
      const int parts = std::min(after_fork::max_threads(), count / kLeastPart);
      const auto start = [&](int part) { return static_cast<int>(std::int64_t{count} * part / parts); };
      parallel_for(parts, [&](int part) { body(start(part), start(part + 1)); });
    });
    return;
  }
  if (arena_->arena.max_concurrency() == 1) {
    body(0, count);
    return;
  }
  const TbbCall call;
  arena_->arena.execute([&] {
    tbb::parallel_for(
        tbb::blocked_range(0, count, kLeastPart),
        [&](const tbb::blocked_range<int>& part) { body(part.begin(), part.end()); }, tbb::static_partitioner());
  });
}

struct Once::Flag {
  std::atomic<bool> done = false;
  tbb::collaborative_once_flag flag;
  std::atomic<int> holder_after_fork = 0;
};

Once::Once() : flag_(std::make_unique<Flag>()) {}
Once::~Once() = default;

void Once::operator()(const std::function<void()>& work) {
  if (flag_->done) return;
  const auto work_unless_done = [&] {
    if (flag_->done) return;
    work();
    flag_->done = true;
  };
  if (is_forked()) {
    after_fork::exclusively(flag_->holder_after_fork, work_unless_done);
    return;
  }
  const TbbCall call;
  tbb::collaborative_call_once(flag_->flag, work_unless_done);
}

}  // namespace eonsim
