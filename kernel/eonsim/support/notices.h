// Notices tell the user what was assumed or ignored. Many runs and threads may come upon the same one.
#pragma once

#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <utility>

namespace eonsim {

// Passes each notice on once, from any thread.
class Notices {
 public:
  using Listener = std::function<void(const std::string&)>;

  explicit Notices(Listener listener) : listener_(std::move(listener)) {}

  void give(const std::string& notice) {
    const std::lock_guard lock(mutex_);
    if (listener_ && given_.insert(notice).second) listener_(notice);
  }

 private:
  Listener listener_;
  std::mutex mutex_;
  std::set<std::string> given_;
};

}  // namespace eonsim
