// A child of fork() can use all threads, whatever the other threads of its parent were doing.
#include <doctest/doctest.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <latch>
#include <stdexcept>
#include <thread>

#include "eonsim/support/memo.h"
#include "eonsim/support/parallel.h"
#include "eonsim/support/registry.h"

namespace eonsim {
namespace {

// False too if the child hangs. The child ends with exit(), so that oneTBB's own clean-up runs.
bool holds_in_child(const std::function<bool()>& check) {
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    const int status = check() ? 0 : 1;
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
    _exit(status);  // the memory of the parent's other threads would count as leaked
#endif
#endif
    std::exit(status);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status == 0;
}

bool all_loops_cover_their_indices(ThreadPool& thread_pool) {
  std::atomic<int> sum = 0;
  with_threads(2, [&] {
    int row = 0;
    parallel_drain([&]() -> std::function<void()> {
      if (row == 10) return nullptr;
      const int first = 10 * row;
      ++row;
      return [&sum, first] { parallel_for(10, [&](int column) { sum += first + column; }); };
    });
  });
  thread_pool.share(100, [&](int begin, int end) {
    for (int index = begin; index < end; ++index) sum += index;
  });
  return sum == 2 * (99 * 100 / 2);
}

TEST_CASE("a forked child runs loops while its parent's other thread does") {
  ThreadPool thread_pool(2);
  const Memo<int, int> squares(4);
  const auto uses_shared_tables = [&](int number) {
    return *squares.get(number, [&] { return number * number; }) == number * number && !Registry<int>::find("none");
  };
  const std::jthread other([&](const std::stop_token& stop) {
    for (int round = 0; !stop.stop_requested(); ++round) {
      ThreadPool own(2);
      all_loops_cover_their_indices(own);
      uses_shared_tables(round % 8);
    }
  });
  for (int round = 0; round < 200; ++round) {
    REQUIRE(all_loops_cover_their_indices(thread_pool));
    REQUIRE(
        holds_in_child([&] { return all_loops_cover_their_indices(thread_pool) && uses_shared_tables(round % 8); }));
  }
}

TEST_CASE("a forked child and its own child use two threads, or one if told so") {
  cpu_set_t cores;
  REQUIRE(sched_getaffinity(0, sizeof(cores), &cores) == 0);
  const auto keeps_to_limits = [&] {
    if (CPU_COUNT(&cores) > 1) {
      std::latch both(2);
      with_threads(2, [&] { parallel_for(2, [&](int /*index*/) { both.arrive_and_wait(); }); });
    }
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> on_caller = 0;
    with_threads(1, [&] {
      parallel_for(20, [&](int /*index*/) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
        if (std::this_thread::get_id() == caller) ++on_caller;
      });
    });
    return on_caller == 20;
  };
  CHECK(holds_in_child([&] { return keeps_to_limits() && holds_in_child(keeps_to_limits); }));
}

TEST_CASE("an exception ends a forked child's endless tasks, and reaches the caller") {
  CHECK(holds_in_child([] {
    int given = 0;
    try {
      parallel_drain([&]() -> std::function<void()> {
        ++given;
        return [number = given] {
          if (number == 50) throw std::out_of_range("ours");
        };
      });
    } catch (const std::out_of_range&) {
      return true;
    }
    return false;
  }));
}

TEST_CASE("a forked child keeps finished values, and computes one that was under way itself") {
  const Memo<int, int> memo(4);
  memo.get(1, [] { return 10; });
  std::latch started(1);
  std::latch may_finish(1);
  const std::jthread other([&] {
    memo.get(2, [&] {
      started.count_down();
      may_finish.wait();
      return 20;
    });
  });
  started.wait();
  CHECK(holds_in_child([&] {
    std::atomic<int> computed = 0;
    parallel_for(8, [&](int /*index*/) {
      memo.get(2, [&] {
        ++computed;
        return 21;
      });
    });
    return *memo.get(1, [] { return 0; }) == 10 && *memo.get(2, [] { return 0; }) == 21 && computed == 1;
  }));
  may_finish.count_down();
}

}  // namespace
}  // namespace eonsim
