// Remembers values of the interference formula for all runs on a line system. A row holds what one victim suffers, on
// one kind of link, from a channel of one width at each place of the core.
//
// The cap on memory holds for all stores of the process together, so a sweep over many line systems stays within it.
#pragma once

#include <compare>
#include <cstddef>
#include <map>
#include <memory>
#include <vector>

namespace eonsim {

// Safe on many threads.
class InterferenceStore {
 public:
  static constexpr std::size_t kMostBytes = 100'000'000;

  struct Key {
    friend auto operator<=>(const Key&, const Key&) = default;

    int kind;
    int victim_first;
    int victim_width;
    int other_width;
  };

  static std::shared_ptr<InterferenceStore> make(std::size_t most_bytes);
  // A reader's own pointer to the owner's store. A store that has no reader may be emptied to make room for another.
  static std::shared_ptr<InterferenceStore> open(const std::shared_ptr<InterferenceStore>& owned);

  InterferenceStore(const InterferenceStore&) = delete;
  InterferenceStore& operator=(const InterferenceStore&) = delete;
  ~InterferenceStore();

  // Null if the row is not there. A row stays valid while the store has a reader.
  const double* find(const Key& key) const;
  bool has_room_for(std::size_t rows, std::size_t length) const;
  // Returns the stored row, or null if there is no room.
  const double* add(const Key& key, std::vector<double> row);

 private:
  explicit InterferenceStore(std::size_t most_bytes) : most_bytes_(most_bytes) {}
  bool make_room(std::size_t bytes) const;
  void clear();

  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  std::map<Key, std::vector<double>> rows_;
};

}  // namespace eonsim
