// Reads the requests of --replay one at a time, so that a long file takes little memory.
#pragma once

#include <cmath>
#include <optional>

#include "eonsim/formats/tables/time_columns.h"
#include "eonsim/formats/text/csv.h"

namespace eonsim {

// Times are in hours, or as they stand in a file that names no unit.
struct ReplayedRequest {
  double time;
  double holding;
  int pair;
  double size;  // Gb/s, or slices without the guard
  bool warm_up;
  // time + holding, added as the decimals that the file has: 0.1 and 0.2 give exactly what the text 0.3 reads as.
  double departure = 0;
};

// Streams a table of requests in order of time, such as a trace.
class ReplayReader {
 public:
  ReplayReader(Lines lines, ReadContext context, const Network& network);
  ReplayReader(const ReplayReader&) = delete;
  ReplayReader& operator=(const ReplayReader&) = delete;

  bool by_width() const;
  // Nothing at the file's end.
  std::optional<ReplayedRequest> next();
  const ReadContext& reading() const { return context_; }

 private:
  ReadContext context_;
  Records records_;
  CsvReader csv_;
  std::optional<TimeColumns> times_;  // set once the header is found
  NodeNames names_;
  int nodes_;
  double time_ = -HUGE_VAL;
  bool counting_ = false;
};

}  // namespace eonsim
