// Only the thread that Python called on listens for signals. It raises a flag that the other threads poll, and the
// exception waits until all have stopped.
#include "python/call.h"

#include <chrono>
#include <future>
#include <mutex>
#include <utility>

#include "eonsim/support/fork.h"
#include "eonsim/support/parallel.h"
#include "python/shutdown.h"

namespace eonsim {
namespace {
constexpr std::chrono::duration<double> kListenEvery(0.05);
}

Context::Context(const std::string& isa, int threads, nb::object notify)
    : notify_(std::move(notify)), threads_(threads), setup_(lower(isa), [this](const Notice& notice) {
        const std::lock_guard lock(fork_safe_mutex(this));
        notices_.push_back(notice);
      }) {}

void Context::pass_on_notices() {
  std::unique_lock lock(fork_safe_mutex(this));
  const std::vector<Notice> notices = std::exchange(notices_, {});
  lock.unlock();
  for (const Notice& notice : notices) call_python(notify_, notice.kind, text_of(notice.input), text_of(notice.text));
}

void Context::folder_accepted() {
  if (folder_accepted_.exchange(true)) return;
  const GilLock gil;
  if (folder_listener_.is_none()) return;
  try {
    call_python(folder_listener_);
  } catch (const nb::python_error&) {
    keep(std::current_exception());
    fail("the folder was refused");
  }
}

void Context::keep(std::exception_ptr failure) {
  const std::lock_guard lock(fork_safe_mutex(this));
  if (!failure_) std::swap(failure_, failure);
}

std::exception_ptr Context::take_failure() {
  const std::lock_guard lock(fork_safe_mutex(this));
  return std::exchange(failure_, nullptr);
}

void Call::listen() {
  if (stopped_) return;
  const GilLock gil;
  try {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    context_.pass_on_notices();
  } catch (...) {
    interruption_ = std::current_exception();
    stopped_ = true;
  }
}

void Call::poll() {
  if (std::this_thread::get_id() == caller_ && since_listening_.seconds() > kListenEvery.count()) {
    since_listening_.lap();
    listen();
  }
  if (stopped_) fail("interrupted");
}

void Call::run(const std::function<void()>& without_gil) {
  std::exception_ptr failure;
  try {
    const nb::gil_scoped_release released;
    without_gil();
  } catch (...) {
    failure = context_.take_failure();
    if (!failure) failure = std::current_exception();
  }
  if (interruption_) std::rethrow_exception(interruption_);
  if (failure) std::rethrow_exception(failure);
  context_.pass_on_notices();
}

void Call::run_here(const std::function<void()>& work) {
  run([&] { with_threads(context_.threads(), work); });
}

void Call::run_aside(const std::function<void()>& work) {
  if (context_.threads() == 1) {
    run_here(work);
    return;
  }
  run([&] {
    auto done = std::async(std::launch::async, [&] { with_threads(context_.threads(), work); });
    while (done.wait_for(kListenEvery) != std::future_status::ready) listen();
    done.get();
  });
}

}  // namespace eonsim
