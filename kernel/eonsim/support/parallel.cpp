#include "eonsim/support/parallel.h"

#include <oneapi/tbb/collaborative_call_once.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace eonsim {

namespace {

int usable_threads(int threads) {
  const int cores = tbb::info::default_concurrency();
  return threads > 0 ? std::min(threads, cores) : cores;
}

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  tbb::task_arena(usable_threads(threads)).execute(work);
}

void parallel_for(int count, const std::function<void(int)>& body) {
  if (count == 1) return body(0);
  // The loop is isolated from cancellation: a caller that goes on must find all of the work done.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_for(0, count, body, tbb::simple_partitioner(), context);
}

void parallel_drain(const std::function<std::function<void()>()>& next) {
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

struct Team::Arena {
  tbb::task_arena arena;
};

Team::Team(int threads) : arena_(new Arena{tbb::task_arena(usable_threads(threads))}) {}
Team::~Team() = default;

void Team::share(int count, const std::function<void(int, int)>& body) {
  constexpr int kLeastPart = 32;  // waking a thread for less costs more than it saves
  if (count < 2 * kLeastPart || arena_->arena.max_concurrency() == 1) return body(0, count);
  arena_->arena.execute([&] {
    tbb::parallel_for(
        tbb::blocked_range(0, count, kLeastPart),
        [&](const tbb::blocked_range<int>& part) { body(part.begin(), part.end()); }, tbb::static_partitioner());
  });
}

struct Once::Flag {
  tbb::collaborative_once_flag flag;
};

Once::Once() : flag_(std::make_unique<Flag>()) {}
Once::~Once() = default;
void Once::operator()(const std::function<void()>& work) { tbb::collaborative_call_once(flag_->flag, work); }

}  // namespace eonsim
