// The length of a step is known only once all times are read. So each time first gets a mark, which is a running
// number, and marks are mapped to steps at the end.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/formats/text/times.h"

namespace eonsim {

// Turns the times of a series or a recording, in any order, into evenly spaced steps (docs/reference/inputs.md).
class Timeline {
 public:
  struct Steps {
    std::vector<std::uint32_t> of_mark;
    std::uint32_t count = 0;    // the steps from the first time to the last
    std::uint32_t missing = 0;  // the steps that have no mark
    bool uneven = false;
  };

  // Returns a mark for this time. Refuses one that is not like those before it.
  std::uint32_t mark(std::string_view time, const std::string& file, std::int64_t line) {
    return !times_.empty() && time == latest_text_ ? latest_ : add(time, file, line);
  }
  // Refuses ambiguous dates, and times so uneven that most steps would be missing.
  Steps settle(const std::string& file, ReadContext& context);

 private:
  std::uint32_t add(std::string_view time, const std::string& file, std::int64_t line);
  Steps steps_of(const std::vector<std::int64_t>& times, const std::string& file) const;
  std::string text_of(std::size_t mark) const;

  TimeParser column_;
  std::vector<std::int64_t> times_;
  absl::flat_hash_map<std::string, std::uint32_t> mark_of_text_;  // a cache, which stops growing at a limit
  std::string latest_text_;
  std::uint32_t latest_ = 0;
};

}  // namespace eonsim
