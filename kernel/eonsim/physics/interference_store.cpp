// One lock guards all stores. A run takes it only when it first meets a victim, and the rows are made outside it.
#include "eonsim/physics/interference_store.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <mutex>
#include <set>
#include <utility>

#include "eonsim/support/fork.h"

namespace eonsim {
namespace {

struct AllStores {
  std::size_t bytes = 0;
  std::set<InterferenceStore*> stores;
};

// It is never destroyed, since a store may outlive the static objects.
AllStores& all_stores() {
  static auto* const all = new AllStores;
  return *all;
}

std::unique_lock<std::mutex> lock_stores() { return std::unique_lock(fork_safe_mutex(&all_stores())); }

std::size_t bytes_of_row(std::size_t length) {
  constexpr std::size_t kOverhead = 128;  // for the row's node in the map, and the allocator's headers
  return length * sizeof(double) + kOverhead;
}

}  // namespace

InterferenceStore::InterferenceStore(std::size_t most_bytes) : most_bytes_(most_bytes) {
  const auto lock = lock_stores();
  all_stores().stores.insert(this);
}

// A reader leaves under the lock, so all its reads are over before another thread can empty the store.
std::shared_ptr<InterferenceStore> InterferenceStore::open(const std::shared_ptr<InterferenceStore>& store) {
  const auto count_readers = [store](int change) {
    const auto lock = lock_stores();
    store->readers_ += change;
  };
  count_readers(+1);
  return {store.get(), [count_readers](InterferenceStore* /*store*/) { count_readers(-1); }};
}

InterferenceStore::~InterferenceStore() {
  const auto lock = lock_stores();
  clear();
  all_stores().stores.erase(this);
}

void InterferenceStore::clear() {
  rows_.clear();
#ifdef __GLIBC__
  // Freed rows would stay in the heap of the thread that made them, while other threads make new ones.
  constexpr std::size_t kWorthReturning = 1 << 20;
  if (bytes_ >= kWorthReturning) malloc_trim(0);
#endif
  all_stores().bytes -= std::exchange(bytes_, 0);
}

bool InterferenceStore::make_room(std::size_t bytes, std::size_t most_bytes) {
  AllStores& all = all_stores();
  for (InterferenceStore* store : all.stores) {
    if (all.bytes + bytes <= most_bytes) break;
    if (store->readers_ == 0) store->clear();
  }
  return all.bytes + bytes <= most_bytes;
}

const double* InterferenceStore::find(const Key& key) const {
  const auto lock = lock_stores();
  const auto found = rows_.find(key);
  return found != rows_.end() ? found->second.data() : nullptr;
}

bool InterferenceStore::make_room_for(std::size_t rows, std::size_t length) const {
  const auto lock = lock_stores();
  return make_room(rows * bytes_of_row(length), most_bytes_);
}

const double* InterferenceStore::add(const Key& key, std::vector<double> row) {
  const std::size_t bytes = bytes_of_row(row.size());
  const auto lock = lock_stores();
  // Another thread may have made the same row meanwhile.
  if (const auto found = rows_.find(key); found != rows_.end()) return found->second.data();
  if (!make_room(bytes, most_bytes_)) return nullptr;
  bytes_ += bytes;
  all_stores().bytes += bytes;
  return rows_.emplace(key, std::move(row)).first->second.data();
}

}  // namespace eonsim
