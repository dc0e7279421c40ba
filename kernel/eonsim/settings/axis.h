#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "eonsim/settings/setting.h"

namespace eonsim {

// The values that a flag takes: "a,b,c", where a number may also be a range "from:to:step".
// Ranges are counted in decimal, so 0.05:0.5:0.05 ends at 0.5, and are never spelt out in memory.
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
  std::vector<std::uint64_t> places_of_extremes() const;
  // In its usual spelling.
  std::string text() const;

 private:
  // Value k of a range is (first + k · step) / 10^decimals.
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
