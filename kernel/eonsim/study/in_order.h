// Passes on numbered items in rising order, whatever order they arrive in. It holds only those that came early, so it
// needs little memory.
#pragma once

#include <cstdint>
#include <functional>
#include <map>

namespace eonsim {

template <class Item>
class InOrder {
 public:
  // `expected` says which numbers below `end` will come.
  InOrder(std::uint64_t end, std::function<bool(std::uint64_t)> expected, std::function<void(const Item&)> consume)
      : end_(end), expected_(std::move(expected)), consume_(std::move(consume)) {}

  // A number that came before is ignored.
  void push(std::uint64_t number, Item item) {
    if (number >= next_) early_.emplace(number, std::move(item));
    while (!early_.empty()) {
      while (next_ < end_ && !expected_(next_)) ++next_;
      if (early_.begin()->first != next_) return;
      consume_(early_.begin()->second);
      early_.erase(early_.begin());
      ++next_;
    }
  }

 private:
  std::uint64_t end_;
  std::function<bool(std::uint64_t)> expected_;
  std::function<void(const Item&)> consume_;
  std::uint64_t next_ = 0;
  std::map<std::uint64_t, Item> early_;
};

}  // namespace eonsim
