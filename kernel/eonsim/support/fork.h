// A child of fork() has only the thread that called it. Locks that other threads held stay locked for ever, and the
// data that they were changing stays half changed.
#pragma once

#include <mutex>

namespace eonsim {

// The number of fork() calls between the program's start and this process. It is 0 in the original process.
int fork_depth();

// The mutex that guards `data`. fork() waits until it is free, so the child finds the data whole.
// Unrelated data may share it: while holding it, take no other lock and call no plug-in.
std::mutex& fork_safe_mutex(const void* data);

}  // namespace eonsim
