#include "eonsim/formats/text/columns.h"

#include <absl/strings/ascii.h>

#include <algorithm>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// What follows so many letters and digits, in its own letter case.
std::string_view after(std::string_view heading, std::size_t letters) {
  for (; letters > 0; heading.remove_prefix(1)) letters -= absl::ascii_isalnum(heading[0]) ? 1 : 0;
  return heading;
}

}  // namespace

std::optional<double> Field::match(std::string_view heading) const {
  const std::string plain = plain_name(heading);
  // One or two letters alone, such as "m", could stand for anything.
  if (const auto scale = unit != nullptr && (plain.size() > 2 || heading == "B/s") ? unit(heading) : std::nullopt)
    return scale;
  for (const std::string_view name : names) {
    if (plain == name) return 1;
    if (unit == nullptr || !plain.starts_with(name)) continue;
    if (const auto scale = unit(after(heading, name.size() + (plain.compare(name.size(), 2, "in") == 0 ? 2 : 0))))
      return scale;
  }
  return std::nullopt;
}

std::optional<double> Field::match_unit(std::string_view heading) const {
  const std::size_t mark = heading.find_last_of("([_ ");
  if (unit == nullptr || mark == std::string_view::npos || plain_name(heading.substr(0, mark)).ends_with("per"))
    return std::nullopt;
  return plain_name(heading.substr(mark)).size() > 1 ? unit(heading.substr(mark)) : std::nullopt;
}

bool Field::is_bare(std::string_view heading) const {
  return std::ranges::count(names, plain_name(heading)) > 0 && (unit == nullptr || !unit(heading));
}

bool Field::nearly_matches(std::string_view heading) const {
  const std::size_t end = heading.find_first_of("([_");
  return unit != nullptr && end != std::string_view::npos && !match(heading) && match(heading.substr(0, end));
}

std::optional<double> Field::match_chosen(std::string_view heading, int number) const {
  const std::size_t colon = chosen.rfind(':');
  const auto given = unit != nullptr && colon != std::string::npos ? unit(chosen.substr(colon + 1)) : std::nullopt;
  const std::string name = given ? chosen.substr(0, colon) : chosen;
  if (name.empty() ||
      (lower(normal_form(name)) != lower(normal_form(heading)) && (number == 0 || name != std::to_string(number))))
    return std::nullopt;
  return given ? given : match(heading) ? match(heading) : match_unit(heading).value_or(1);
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
      {"km", "length", "distance", "dist", "len", "linklength", "fibrelength", "fiberlength"}, in_km, false, true};
  return field;
}

const Field& gbps_field() {
  static const Field field = {
      {"gbps", "rate", "bitrate", "datarate", "traffic", "demand", "bandwidth", "flow", "value"}, in_gbps, true, true};
  return field;
}

const Field& slices_field() {
  static const Field field = {{"slices", "slots", "width", "numberofslots", "numberofslices", "numslots", "numslices",
                               "nslots", "nslices", "slotcount", "frequencyslots", "requiredslots", "fs"},
                              in_slices,
                              false,
                              true};
  return field;
}

const Field& latitude_field() {
  static const Field field = {{"latitude", "lat", "latitudedeg", "latdeg", "latitudedegrees"}, nullptr, false, true};
  return field;
}

const Field& longitude_field() {
  static const Field field = {
      {"longitude", "lon", "long", "lng", "longitudedeg", "londeg", "longitudedegrees"}, nullptr, false, true};
  return field;
}

}  // namespace eonsim
