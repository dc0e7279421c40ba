// The usual names and units of a quantity, the same for CSV columns and for attributes in other formats.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

struct Unit {
  std::string_view name;
  double scale;
};

struct Field {
  std::vector<std::string_view> names;  // the first is the one that we write
  std::vector<Unit> units = {};         // each may follow a name, or stand alone
  bool required = true;
  bool numeric = false;

  // What a value under this heading is multiplied by, if the heading is one of this field's.
  std::optional<double> match(std::string_view heading) const;
  std::optional<double> unit(std::string_view name) const;
  // A known name with an unknown unit, such as "Length (ft)".
  bool nearly_matches(std::string_view heading) const;
};

// Lower case, letters and digits only: "Length (km)" gives "lengthkm".
std::string plain_name(std::string_view heading);

const Field& from_field();
const Field& to_field();
const Field& time_field();
const Field& km_field();
const Field& gbps_field();
const Field& latitude_field();
const Field& longitude_field();

}  // namespace eonsim
