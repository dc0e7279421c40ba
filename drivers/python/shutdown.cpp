#include "python/shutdown.h"

#include <unistd.h>

#include <atomic>
#include <exception>
#include <thread>

namespace eonsim {
namespace {

std::atomic<std::thread::id> shutdown_thread;  // known once the atexit functions run
std::terminate_handler earlier_terminate_handler = nullptr;

// The interpreter counts as initialised until its atexit functions have run, as those may still wait for other threads.
void park_if_shutting_down() {
  const std::thread::id survivor = shutdown_thread;
  if (survivor == std::thread::id() || survivor == std::this_thread::get_id() || Py_IsInitialized() != 0) return;
  for (;;) pause();
}

void park_or_terminate() {
  park_if_shutting_down();
  earlier_terminate_handler();
}

void begin_shutdown() {
  if (shutdown_thread.exchange(std::this_thread::get_id()) == std::thread::id())
    earlier_terminate_handler = std::set_terminate(park_or_terminate);
}

}  // namespace

void prepare_for_shutdown() {
  nanobind::module_::import_("atexit").attr("register")(nanobind::cpp_function(begin_shutdown));
}

GilLock::GilLock() {
  park_if_shutting_down();  // the interpreter may be gone altogether
  gil_.emplace();
  if (!gil_->is_valid()) park_if_shutting_down();
}

// If Python is ending this thread, it no longer has the GIL to give back.
GilLock::~GilLock() { park_if_shutting_down(); }

PyObject* call_without_unwinding(nanobind::handle function, const nanobind::tuple& arguments) noexcept {
  return PyObject_CallObject(function.ptr(), arguments.ptr());
}

}  // namespace eonsim
