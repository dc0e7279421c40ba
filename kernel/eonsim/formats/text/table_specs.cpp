// --columns is checked before any file is opened, so its keys are looked up in the specs of all tables.
#include "eonsim/formats/text/table_specs.h"

#include <algorithm>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

const std::vector<TableSpec>& all_specs() {
  static const std::vector<TableSpec> specs = {
      edge_list_spec(), cities_spec(),       modulations_spec(), traffic_spec(),  demands_spec(), replay_spec(),
      routes_spec(),    reservations_spec(), failures_spec(),    carriers_spec(), series_spec()};
  return specs;
}

// The first name of the field that `name` stands for, in the tables of one flag or, without it, of all.
std::string_view first_name(std::string_view flag, std::string_view name) {
  std::string_view by_heading;
  for (const TableSpec& spec : all_specs()) {
    if (!flag.empty() && spec.flag != flag) continue;
    for (const Field& field : spec.fields) {
      if (field.ignored) continue;
      if (field.names[0] == plain_name(name)) return field.names[0];
      // A heading with another unit than the field's own would lose that unit here.
      const bool is_heading = field.match(name) == 1 || field.match_fallback(name) == 1;
      const bool has_time_unit = field.unit == in_seconds && field.has_unit(name);
      if (by_heading.empty() && is_heading && !has_time_unit) by_heading = field.names[0];
    }
  }
  return by_heading;
}

}  // namespace

std::string choice_key(std::string_view written) {
  const std::vector<std::string> parts = split(written, '.');
  if (parts.size() == 1) return std::string(first_name("", parts[0]));
  if (parts.size() > 2 || std::ranges::count(all_specs(), parts[0], &TableSpec::flag) == 0) return "";
  std::string_view field = first_name(parts[0], parts[1]);
  // Stored settings may pair a flag with another table's field, which has no effect.
  if (field.empty()) field = first_name("", parts[1]);
  return field.empty() ? "" : cat(parts[0], '.', field);
}

std::string choice_keys_text() {
  std::vector<std::string> flags;
  std::vector<std::string> fields;
  for (const TableSpec& spec : all_specs()) {
    flags.emplace_back(spec.flag);
    for (const Field& field : spec.fields) {
      if (!field.ignored && std::ranges::count(fields, field.names[0]) == 0) fields.emplace_back(field.names[0]);
    }
  }
  return cat("a field of ", join(fields, ", "), " and a flag of ", join(flags, ", "));
}

}  // namespace eonsim
