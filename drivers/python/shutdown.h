// Daemon threads may be inside eonsim when the interpreter shuts down. Up to version 3.13, Python ends such a thread
// with pthread_exit() as soon as it wants the GIL. That unwinds the stack, which a `catch (...)` does not survive, and
// whose destructors would touch Python's objects without the GIL.
//
// So we park the thread instead, as later versions of Python do: it sleeps until the process ends. The GIL is taken,
// and Python is called, only in noexcept functions. The unwinding stops there with std::terminate(), whose handler
// parks the thread.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <utility>

namespace eonsim {

// To be called when the module is imported.
void prepare_for_shutdown();

// Holds the GIL, on any thread. During the shutdown it parks all threads but the one that does the shutdown.
class GilLock {
 public:
  GilLock();
  GilLock(const GilLock&) = delete;
  GilLock& operator=(const GilLock&) = delete;
  ~GilLock();

 private:
  bool has_registered_thread_ = false;
  std::optional<nanobind::gil_scoped_acquire> gil_;
};

// Null if the function raised an exception.
PyObject* call_without_unwinding(nanobind::handle function, const nanobind::tuple& arguments) noexcept;

// Use this in place of function(arguments...). It needs the GIL.
template <class... Arguments>
nanobind::object call_python(nanobind::handle function, Arguments&&... arguments) {
  PyObject* result = call_without_unwinding(function, nanobind::make_tuple(std::forward<Arguments>(arguments)...));
  if (result == nullptr) throw nanobind::python_error();
  return nanobind::steal(result);
}

}  // namespace eonsim
