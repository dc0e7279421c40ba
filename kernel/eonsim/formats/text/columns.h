// A Field describes one quantity of an input by its usual names and units. CSV columns and the attributes of other
// formats are matched against the same fields.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/formats/text/units.h"

namespace eonsim {

struct Field {
  std::vector<std::string_view> names;  // the first is the one that --columns and messages use
  UnitScale unit = nullptr;             // a unit may follow a name, or stand alone
  bool required = true;
  bool numeric = false;
  std::string chosen = {};  // what --columns says: a heading or a number from 1, and perhaps ":UNIT"; or "none"
  // Names that count only where no column has one of `names`, such as "id" for a city's name.
  std::vector<std::string_view> fallback_names = {};
  // Whether a unit alone tells that a column holds this field. "km" does, but "s" may belong to any of several times.
  bool known_by_unit = true;
  // A column that is expected and not needed. It gets no notice, and --columns does not know it.
  bool ignored = false;

  // What a value under this heading is multiplied by, if the heading is one of this field's usual ones.
  std::optional<double> match(std::string_view heading) const;
  // The same for its fallback names.
  std::optional<double> match_fallback(std::string_view heading) const;
  // The same for any heading that ends in a unit of this field, such as "rx (Mb/s)".
  std::optional<double> match_unit(std::string_view heading) const;
  // Whether the heading is a usual name with no unit in it.
  bool is_bare(std::string_view heading) const;
  // Whether this heading of the field's column, or else --columns, gives a unit.
  bool has_unit(std::string_view heading) const;
  // A known name with an unknown unit, such as "Length (ft)".
  bool nearly_matches(std::string_view heading) const;
  // The scale, if this heading, of the column with this number, is the chosen one.
  std::optional<double> match_chosen(std::string_view heading, int number = 0) const;

  Field optional() const;
};

// What one kind of table holds.
struct TableSpec {
  std::string_view flag;  // the one that names such a file
  std::vector<Field> fields;
  // Groups of optional fields, by position, of which the table needs at least one each.
  std::vector<std::vector<int>> alternatives = {};
};

Field ignored_field(std::string_view name);
// An optional time or duration. Its unit may stand in the heading or in each cell.
Field duration_field(std::vector<std::string_view> names, std::vector<std::string_view> fallback_names);

// A heading that nobody expects to change a result, such as "id" or "comment".
bool is_remark(std::string_view heading);

const Field& from_field();
const Field& to_field();
const Field& time_field();
const Field& km_field();
const Field& gbps_field();
const Field& slices_field();
const Field& latitude_field();
const Field& longitude_field();

}  // namespace eonsim
