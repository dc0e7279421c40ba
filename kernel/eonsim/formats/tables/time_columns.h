// Times and durations in replays and failures. Their arithmetic keeps the ties between decimals, so that one moment
// gives the same double however it is written: as 0.3, as 0.1 + 0.2, or as 18 minutes.
#pragma once

#include <optional>
#include <vector>

#include "eonsim/formats/text/csv.h"

namespace eonsim {

inline constexpr double kSecondsPerHour = 3600;

// A time or a duration as a table has it.
struct TableTime {
  double value;
  std::optional<double> unit_seconds;  // nothing in a table that names no unit

  // In a unit of so many seconds. A time without a unit stays as it is.
  double in_unit(double seconds) const;
};

// Exact for decimals of up to 15 digits. Longer ones are added as the doubles that they are.
TableTime operator+(const TableTime& a, const TableTime& b);
TableTime operator-(const TableTime& a, const TableTime& b);

// Reads a table's columns of time. One whose heading names no unit takes that of the others.
class TimeColumns {
 public:
  // The table's header must have been found. Fields without a column are passed over.
  TimeColumns(const CsvReader& csv, const std::vector<int>& fields);

  // Of the present row. The range applies to the number as it is written.
  TableTime read(int field, double least, double most);
  // Whether some heading names another unit than hours.
  bool converts() const { return converts_; }

 private:
  const CsvReader* csv_;
  std::vector<std::optional<double>> unit_of_field_;
  bool converts_ = false;
  bool met_unit_ = false;
  bool met_bare_number_ = false;
};

}  // namespace eonsim
