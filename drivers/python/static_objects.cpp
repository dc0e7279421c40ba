// The kernel keeps its constant tables in static variables, which are built on first use. This file makes them safe
// for programs that fork or exit while another thread is inside eonsim. The linker sends the module's calls of these
// functions of the C++ runtime here (--wrap), and no other library is affected.
#include <pthread.h>

#include <cstdint>
#include <memory>
#include <mutex>

namespace {

// Held while a static variable is being built, and fork() waits for it. A child would otherwise wait for ever for the
// thread that was building. It is recursive because building one variable may need another.
std::recursive_mutex static_initialisation;

[[gnu::constructor]] void register_static_fork_handlers() {
  pthread_atfork([] { static_initialisation.lock(); }, [] { static_initialisation.unlock(); },
                 [] { std::construct_at(&static_initialisation); });  // the child's thread does not count as its owner
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the linker chooses these names.
extern "C" {

int __real___cxa_guard_acquire(std::int64_t* guard);
void __real___cxa_guard_release(std::int64_t* guard);
void __real___cxa_guard_abort(std::int64_t* guard);

int __wrap___cxa_guard_acquire(std::int64_t* guard) {
  static_initialisation.lock();
  const int must_build = __real___cxa_guard_acquire(guard);
  if (must_build == 0) static_initialisation.unlock();
  return must_build;
}

void __wrap___cxa_guard_release(std::int64_t* guard) {
  __real___cxa_guard_release(guard);
  static_initialisation.unlock();
}

void __wrap___cxa_guard_abort(std::int64_t* guard) {
  __real___cxa_guard_abort(guard);
  static_initialisation.unlock();
}

// Static variables are never destroyed, since a daemon thread computes with them until the process is gone.
int __wrap___cxa_atexit(void (* /*destructor*/)(void*), void* /*object*/, void* /*library*/) { return 0; }
}
// NOLINTEND(readability-identifier-naming)
