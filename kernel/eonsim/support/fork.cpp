// A fixed set of mutexes is shared out by address. Handlers lock all of them before a fork(), and unlock them after it
// in both processes.
#include "eonsim/support/fork.h"

#include <pthread.h>

#include <array>
#include <cstdint>

namespace eonsim {
namespace {

// Each has a cache line of its own.
struct alignas(64) PaddedMutex {
  std::mutex mutex;
};

// Their number is prime, so that aligned addresses spread over all of them.
std::array<PaddedMutex, 61> fork_safe_mutexes;
int forks_so_far = 0;  // changes only in a new child, which has one thread

void lock_all_mutexes() {
  for (PaddedMutex& padded : fork_safe_mutexes) padded.mutex.lock();
}

void unlock_all_mutexes() {
  for (PaddedMutex& padded : fork_safe_mutexes) padded.mutex.unlock();
}

void start_child() {
  ++forks_so_far;
  unlock_all_mutexes();
}

[[gnu::constructor]] void register_mutex_fork_handlers() {
  pthread_atfork(lock_all_mutexes, unlock_all_mutexes, start_child);
}

}  // namespace

int fork_depth() { return forks_so_far; }

std::mutex& fork_safe_mutex(const void* data) {
  return fork_safe_mutexes[reinterpret_cast<std::uintptr_t>(data) % fork_safe_mutexes.size()].mutex;
}

}  // namespace eonsim
