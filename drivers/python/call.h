// Long work on Python's behalf runs without the GIL. These classes let it still hear Ctrl-C, pass the kernel's notices
// on as they come, and raise a callback's own exception in the caller.
#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "eonsim/settings/setting.h"
#include "eonsim/setup/setup.h"
#include "eonsim/support/stopwatch.h"
#include "python/casts.h"

namespace eonsim {

// What all work of one function call, or of one run and its forks, has in common.
class Context {
 public:
  // `notify` gets each notice's kind, input and text.
  Context(const std::string& isa, int threads, nb::object notify);

  const Setup& setup() const { return setup_; }
  int threads() const { return threads_; }
  // Hands the notices that have gathered to `notify`. It needs the GIL.
  void pass_on_notices();

  // `listener` is called once a study has accepted and locked its folder, before it stores any run. It may be None.
  void on_folder_accepted(nb::object listener) { folder_listener_ = std::move(listener); }
  // From any thread, and any number of times. The listener is called the first time.
  void folder_accepted();

  // The kernel turns any exception into words, so a callback's own one waits here.
  void keep(std::exception_ptr failure);
  std::exception_ptr take_failure();

 private:
  std::vector<Notice> notices_;
  std::exception_ptr failure_;
  nb::object notify_;
  nb::object folder_listener_ = nb::none();
  std::atomic<bool> folder_accepted_ = false;
  int threads_;
  Setup setup_;
};

// One stretch of work without the GIL. The calling thread takes the GIL now and then, to listen for signals.
class Call {
 public:
  explicit Call(Context& context) : context_(context) {}

  // Runs `work` on this thread, which must then do its share of the polling.
  void run_here(const std::function<void()>& work);
  // Runs `work` on another thread while this one listens, for work that may wait for others.
  // With one thread, it is the same as run_here().
  void run_aside(const std::function<void()>& work);
  // From any thread of the work. It throws if the work is to stop.
  void poll();

 private:
  void listen();
  void run(const std::function<void()>& without_gil);

  Context& context_;
  std::thread::id caller_ = std::this_thread::get_id();
  Stopwatch since_listening_;
  std::exception_ptr interruption_;
  std::atomic<bool> stopped_ = false;
};

// Each adds its file's classes and functions to the module.
void bind_views(nb::module_& module);
void bind_callbacks(nb::module_& module);
void bind_studies(nb::module_& module);
void bind_runs(nb::module_& module);
void bind_environments(nb::module_& module);

}  // namespace eonsim
