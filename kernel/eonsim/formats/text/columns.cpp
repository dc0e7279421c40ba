// Headings are compared as plain names, without case or punctuation. A unit is read from the heading as it is written,
// since letter case tells bits from bytes.
#include "eonsim/formats/text/columns.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <utility>

#include "eonsim/formats/text/numbers.h"
#include "eonsim/network/names.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// The rest of the heading after this many letters and digits: "Rate (MB/s)" and 4 give " (MB/s)".
std::string_view after(std::string_view heading, std::size_t letters) {
  while (letters > 0) {
    if (absl::ascii_isalnum(heading[0])) --letters;
    heading.remove_prefix(1);
  }
  return heading;
}

// One of these names, alone or with a unit after it.
std::optional<double> match_names(const Field& field, const std::vector<std::string_view>& names,
                                  std::string_view heading) {
  const std::string plain = plain_name(heading);
  if (std::ranges::count(names, plain) > 0) return 1;
  if (field.unit == nullptr) return std::nullopt;
  for (const std::string_view name : names) {
    if (!plain.starts_with(name)) continue;
    const bool has_in = plain.compare(name.size(), 2, "in") == 0;  // as in "Length in km"
    const std::string_view unit = after(heading, name.size() + (has_in ? 2 : 0));
    // "times" is a plural, and no time in seconds.
    if (field.unit == in_seconds && unit.size() == 1) continue;
    if (const auto scale = field.unit(unit)) return scale;
  }
  return std::nullopt;
}

// The unit of a column that the user has chosen. Here one letter will do, as in "Dauer (s)" or "len_m".
std::optional<double> final_unit(const Field& field, std::string_view heading) {
  if (const auto scale = field.match_unit(heading)) return scale;
  const std::size_t mark = heading.find_last_of("([_");
  if (field.unit == nullptr || mark == std::string_view::npos || plain_name(heading.substr(0, mark)).ends_with("per"))
    return std::nullopt;
  return field.unit(heading.substr(mark));
}

// What the word before a heading's unit multiplies it by, as in "Length (1000 km)" or "gdp_million_usd". A number
// counts only within brackets: "Traffic 2024 Gb/s" has none.
double factor_before_unit(std::string_view before_unit) {
  const std::size_t mark = before_unit.find_last_of("([_ ");
  if (mark == std::string_view::npos) return 1;
  std::string_view word = before_unit.substr(mark + 1);
  if (const auto factor = magnitude_of(word)) return *factor;
  const std::size_t bracket = before_unit.find_last_of("([)]");
  const bool in_brackets =
      bracket != std::string_view::npos && (before_unit[bracket] == '(' || before_unit[bracket] == '[');
  if (!in_brackets) return 1;
  for (const std::string_view times : {"x", "*", "×"}) {
    if (word.starts_with(times)) word.remove_prefix(times.size());
  }
  const double factor = NumberStyle().parse(word).value_or(1);
  return factor > 0 ? factor : 1;
}

// The UNIT of COLUMN:UNIT in --columns.
std::optional<double> chosen_unit(const Field& field) {
  const std::size_t colon = field.chosen.rfind(':');
  if (field.unit == nullptr || colon == std::string::npos) return std::nullopt;
  return field.unit(field.chosen.substr(colon + 1));
}

}  // namespace

std::optional<double> Field::match(std::string_view heading) const {
  // One or two letters alone, such as "m", could stand for anything.
  if (unit != nullptr && known_by_unit && (plain_name(heading).size() > 2 || heading == "B/s")) {
    if (const auto scale = unit(heading)) return scale;
  }
  return match_names(*this, names, heading);
}

std::optional<double> Field::match_fallback(std::string_view heading) const {
  return match_names(*this, fallback_names, heading);
}

std::optional<double> Field::match_unit(std::string_view heading) const {
  const std::size_t mark = heading.find_last_of("([_ ");
  if (unit == nullptr || mark == std::string_view::npos || plain_name(heading.substr(0, mark)).ends_with("per"))
    return std::nullopt;
  const auto scale = plain_name(heading.substr(mark)).size() > 1 ? unit(heading.substr(mark)) : std::nullopt;
  if (!scale) return std::nullopt;
  return *scale * factor_before_unit(heading.substr(0, mark));
}

bool Field::is_bare(std::string_view heading) const {
  const std::string plain = plain_name(heading);
  const bool is_name = std::ranges::count(names, plain) > 0 || std::ranges::count(fallback_names, plain) > 0;
  return is_name && (unit == nullptr || !unit(heading));
}

bool Field::has_unit(std::string_view heading) const {
  if (unit == nullptr) return false;
  if (chosen_unit(*this)) return true;
  return !is_bare(heading) && (match(heading) || match_fallback(heading) || final_unit(*this, heading));
}

bool Field::nearly_matches(std::string_view heading) const {
  const std::size_t end = heading.find_first_of("([_");
  return unit != nullptr && end != std::string_view::npos && !match(heading) && match(heading.substr(0, end));
}

std::optional<double> Field::match_chosen(std::string_view heading, int number) const {
  const auto given = chosen_unit(*this);
  const std::string name = given ? chosen.substr(0, chosen.rfind(':')) : chosen;
  if (name.empty() || (fold_case(name) != fold_case(heading) && (number == 0 || name != std::to_string(number))))
    return std::nullopt;
  for (const auto scale : {given, match(heading), match_fallback(heading), final_unit(*this, heading)}) {
    if (scale) return scale;
  }
  return 1;
}

Field Field::optional() const {
  Field field = *this;
  field.required = false;
  return field;
}

Field ignored_field(std::string_view name) { return {.names = {name}, .required = false, .ignored = true}; }

Field duration_field(std::vector<std::string_view> names, std::vector<std::string_view> fallback_names) {
  return {.names = std::move(names),
          .unit = in_seconds,
          .required = false,
          .numeric = true,
          .fallback_names = std::move(fallback_names),
          .known_by_unit = false};
}

bool is_remark(std::string_view heading) {
  static const Field remarks = {{"id",     "key",     "index",    "no",          "nr",      "unnamed0",   "linkid",
                                 "edgeid", "uid",     "name",     "label",       "format",  "modulation", "note",
                                 "notes",  "comment", "comments", "description", "country", "graphics"}};
  return remarks.match(heading).has_value();
}

const Field& from_field() {
  static const Field field = {{"from", "source", "src", "origin", "node1", "nodea", "fromnode", "sourcenode", "srcnode",
                               "sourceid", "city1", "citya", "site1", "sitea", "enda", "a", "u", "i"}};
  return field;
}

const Field& to_field() {
  static const Field field = {{"to",
                               "target",
                               "dst",
                               "dest",
                               "destination",
                               "node2",
                               "nodeb",
                               "nodez",
                               "tonode",
                               "targetnode",
                               "destinationnode",
                               "dstnode",
                               "targetid",
                               "city2",
                               "cityb",
                               "site2",
                               "siteb",
                               "sitez",
                               "endb",
                               "endz",
                               "b",
                               "v",
                               "j"}};
  return field;
}

const Field& time_field() {
  static const Field field = {{"time", "t", "step", "iteration", "timestamp", "date", "datetime", "timestep"}};
  return field;
}

const Field& km_field() {
  static const Field field = {
      .names = {"km", "length", "distance", "dist", "len", "linklength", "fibrelength", "fiberlength"},
      .unit = in_km,
      .required = false,
      .numeric = true};
  return field;
}

const Field& gbps_field() {
  static const Field field = {
      .names = {"gbps", "rate", "bitrate", "datarate", "traffic", "demand", "bandwidth", "flow", "value"},
      .unit = in_gbps,
      .numeric = true};
  return field;
}

const Field& slices_field() {
  static const Field field = {
      .names = {"slices", "slots", "width", "numberofslots", "numberofslices", "numslots", "numslices", "nslots",
                "nslices", "slotcount", "frequencyslots", "requiredslots", "fs"},
      .unit = in_slices,
      .required = false,
      .numeric = true};
  return field;
}

const Field& latitude_field() {
  static const Field field = {
      .names = {"latitude", "lat", "latitudedeg", "latdeg", "latitudedegrees"}, .required = false, .numeric = true};
  return field;
}

const Field& longitude_field() {
  static const Field field = {
      .names = {"longitude", "lon", "long", "lng", "longitudedeg", "londeg", "longitudedegrees"},
      .required = false,
      .numeric = true};
  return field;
}

}  // namespace eonsim
