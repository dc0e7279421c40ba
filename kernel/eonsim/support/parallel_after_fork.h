// The functions of parallel.h on plain threads, for a child of fork(). oneTBB cannot be used there: it waits for
// threads that the child does not have, and for locks that they held.
#pragma once

#include <atomic>
#include <functional>

namespace eonsim::after_fork {

void with_threads(int threads, const std::function<void()>& work);
void parallel_for(int count, const std::function<void(int)>& body);
void parallel_drain(const std::function<std::function<void()>()>& next);

// How many threads the innermost with_threads() allows.
int max_threads();

// Runs `work` on one thread at a time, while the others wait. `holder` starts as 0. A hold that another process had
// when it forked does not count.
void exclusively(std::atomic<int>& holder, const std::function<void()>& work);

}  // namespace eonsim::after_fork
