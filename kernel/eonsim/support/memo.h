// A cache of values that are costly to make and that threads share. A value is made outside the cache's lock, so only
// those who ask for the same key wait for it.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <utility>

#include "eonsim/support/fork.h"
#include "eonsim/support/parallel.h"

namespace eonsim {

// Computes each value once, whichever threads ask. Past `capacity` the oldest is forgotten.
template <class Key, class Value>
class Memo {
 public:
  explicit Memo(std::size_t capacity) : capacity_(capacity) {}
  Memo(const Memo&) = delete;
  Memo& operator=(const Memo&) = delete;

  template <class Make>
  std::shared_ptr<const Value> get(const Key& key, const Make& make) const {
    const std::shared_ptr<Entry> entry = find(key);
    entry->once([&] { entry->value = std::shared_ptr<const Value>(new Value(make())); });
    return entry->value;
  }

 private:
  struct Entry {
    Once once;
    std::shared_ptr<const Value> value;
  };

  using Entries = std::map<Key, std::shared_ptr<Entry>>;

  std::shared_ptr<Entry> find(const Key& key) const {
    // A key or a value may own a plug-in, which must not be destroyed under the lock. So this is declared before it.
    typename Entries::node_type forgotten;
    const std::lock_guard lock(fork_safe_mutex(this));
    if (const auto known = entries_.find(key); known != entries_.end()) return known->second;
    if (by_age_.size() == capacity_) {
      forgotten = entries_.extract(by_age_.front());
      by_age_.pop_front();
    }
    by_age_.push_back(entries_.emplace(key, std::make_shared<Entry>()).first);
    return by_age_.back()->second;
  }

  std::size_t capacity_;
  mutable Entries entries_;
  mutable std::deque<typename Entries::iterator> by_age_;
};

}  // namespace eonsim
