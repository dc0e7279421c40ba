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

  // It takes no row that would bring all stores together above `most_bytes`.
  explicit InterferenceStore(std::size_t most_bytes);
  InterferenceStore(const InterferenceStore&) = delete;
  InterferenceStore& operator=(const InterferenceStore&) = delete;
  ~InterferenceStore();

  // The store has a reader for as long as this pointer, or a copy of it, lives. One without any may be emptied.
  static std::shared_ptr<InterferenceStore> open(const std::shared_ptr<InterferenceStore>& store);

  // Null if the row is not there. A row stays valid while the store has a reader.
  const double* find(const Key& key) const;
  // Empties stores that have no reader until these rows would fit, and says whether they do.
  bool make_room_for(std::size_t rows, std::size_t length) const;
  // Returns the stored row, or null if there is no room.
  const double* add(const Key& key, std::vector<double> row);

 private:
  static bool make_room(std::size_t bytes, std::size_t most_bytes);
  void clear();

  std::size_t most_bytes_;
  std::size_t bytes_ = 0;
  int readers_ = 0;
  std::map<Key, std::vector<double>> rows_;
};

}  // namespace eonsim
