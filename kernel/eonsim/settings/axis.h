// The values that one flag takes in a grid, parsed from a list such as "a,b,c". A number may also be a range
// "from:to:step".
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "eonsim/settings/setting.h"

namespace eonsim {

// Ranges are counted in decimal, so 0.05:0.5:0.05 ends at 0.5. A long range is not spelt out in memory, unless it
// shares values with another part of the list.
class Axis {
 public:
  using Normalise = std::function<std::string(std::string_view)>;

  // `normalise` checks a value and returns its usual spelling. Repeated values count once.
  Axis(const FlagHelp& flag, std::string_view text, const Normalise& normalise);

  // Just these values, repeats included.
  explicit Axis(const std::vector<double>& values);

  std::uint64_t size() const { return size_; }
  std::string operator[](std::uint64_t index) const;
  // The values, or for a long range its two ends.
  std::vector<std::string> extremes() const;
  // The indices of extremes().
  std::vector<std::uint64_t> indices_of_extremes() const;
  // The whole list in its usual spelling.
  std::string text() const;

 private:
  // A single word if `step` is 0, and otherwise a range, whose value k is (first + k · step) / 10^decimals.
  struct Part {
    std::string word;
    std::int64_t first = 0;
    std::int64_t step = 0;
    int decimals = 0;
    std::uint64_t count = 1;
    std::string at(std::uint64_t k) const;
  };

  static Part parse_range(const std::string& flag, const std::string& text);

  void drop_repeats(const std::string& flag);

  char separator_;
  std::vector<Part> parts_;
  std::uint64_t size_ = 0;
};

// All values of a list of numbers from `least` to `most`. Repeats are kept, as they weight a draw.
std::vector<double> number_list(const std::string& flag, std::string_view text, double least, double most);

}  // namespace eonsim
