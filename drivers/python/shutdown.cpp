// An atexit function notes which thread does the shutdown, and installs the terminate handler that parks the others.
#include "python/shutdown.h"

#include <unistd.h>

#include <atomic>
#include <exception>
#include <mutex>
#include <thread>

#include "eonsim/support/fork.h"

namespace eonsim {
namespace {

std::atomic<std::thread::id> shutdown_thread;  // known once the atexit functions run
PyInterpreterState* interpreter = nullptr;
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
  interpreter = PyInterpreterState_Get();
  nanobind::module_::import_("atexit").attr("register")(nanobind::cpp_function(begin_shutdown));
}

GilLock::GilLock() {
  park_if_shutting_down();  // the interpreter may be gone altogether
  if (PyGILState_GetThisThreadState() == nullptr) {
    // Python registers a new thread under a lock of its own, without the GIL. Up to version 3.11, a child that is
    // forked at that moment waits for the lock for ever. So we register the thread here, while fork() has to wait.
    const std::lock_guard lock(fork_safe_mutex(static_cast<const void*>(&interpreter)));
    has_registered_thread_ = PyThreadState_New(interpreter) != nullptr;
  }
  gil_.emplace();
  if (!gil_->is_valid()) park_if_shutting_down();
}

GilLock::~GilLock() {
  park_if_shutting_down();  // if Python is ending this thread, it no longer has the GIL to give back
  // This drops the registration's own count, so that giving back the GIL also unregisters the thread.
  if (has_registered_thread_) PyGILState_Release(PyGILState_LOCKED);
}

PyObject* call_without_unwinding(nanobind::handle function, const nanobind::tuple& arguments) noexcept {
  return PyObject_CallObject(function.ptr(), arguments.ptr());
}

}  // namespace eonsim
