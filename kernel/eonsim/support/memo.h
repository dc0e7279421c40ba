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

  std::shared_ptr<Entry> find(const Key& key) const {
    std::shared_ptr<Entry> forgotten;  // outlives the lock, as a value may own a plug-in
    const std::lock_guard lock(fork_safe_mutex(this));
    if (const auto known = entries_.find(key); known != entries_.end()) return known->second;
    if (order_.size() == capacity_) {
      forgotten = std::move(entries_.extract(order_.front()).mapped());
      order_.pop_front();
    }
    order_.push_back(key);
    return entries_[key] = std::make_shared<Entry>();
  }

  std::size_t capacity_;
  mutable std::map<Key, std::shared_ptr<Entry>> entries_;
  mutable std::deque<Key> order_;
};

}  // namespace eonsim
