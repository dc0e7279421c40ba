#include "eonsim/formats/text/columns.h"

#include <absl/strings/ascii.h>

#include <algorithm>

namespace eonsim {

std::string plain_name(std::string_view heading) {
  std::string plain;
  for (const char c : heading) {
    if (absl::ascii_isalnum(c)) plain += absl::ascii_tolower(c);
  }
  return plain;
}

std::optional<double> Field::unit(std::string_view name) const {
  const auto found = std::ranges::find(units, plain_name(name), &Unit::name);
  return found != units.end() ? std::optional(found->scale) : std::nullopt;
}

std::optional<double> Field::match(std::string_view heading) const {
  const std::string plain = plain_name(heading);
  for (const std::string_view name : names) {
    if (plain == name) return 1;
    if (!plain.starts_with(name)) continue;
    const std::string rest = plain.substr(name.size());
    if (const auto scale = unit(rest.starts_with("in") ? rest.substr(2) : rest)) return scale;
  }
  // One or two letters alone, such as "m", could stand for anything.
  return plain.size() > 2 ? unit(plain) : std::nullopt;
}

bool Field::nearly_matches(std::string_view heading) const {
  const std::size_t end = heading.find_first_of("([_");
  return !units.empty() && end != std::string_view::npos && !match(heading) && match(heading.substr(0, end));
}

const Field& from_field() {
  static const Field field = {
      {"from", "source", "src", "origin", "node1", "nodea", "fromnode", "sourcenode", "a", "u"}};
  return field;
}

const Field& to_field() {
  static const Field field = {{"to", "target", "dst", "dest", "destination", "node2", "nodeb", "nodez", "tonode",
                               "targetnode", "destinationnode", "b", "v"}};
  return field;
}

const Field& time_field() {
  static const Field field = {{"time", "t", "step", "iteration", "timestamp", "date", "datetime", "timestep"}};
  return field;
}

const Field& km_field() {
  constexpr double kMile = 1.609344;
  static const Field field = {{"km", "length", "distance", "dist", "len", "linklength", "fibrelength", "fiberlength"},
                              {{"km", 1},
                               {"kilometres", 1},
                               {"kilometers", 1},
                               {"m", 1e-3},
                               {"metres", 1e-3},
                               {"meters", 1e-3},
                               {"mi", kMile},
                               {"mile", kMile},
                               {"miles", kMile}},
                              false,
                              true};
  return field;
}

const Field& gbps_field() {
  static const Field field = {
      {"gbps", "rate", "bitrate", "datarate", "traffic", "demand", "bandwidth", "flow", "value"},
      {{"gbps", 1},
       {"gbs", 1},
       {"gbits", 1},
       {"gbitpersec", 1},
       {"mbps", 1e-3},
       {"mbs", 1e-3},
       {"mbits", 1e-3},
       {"mbitpersec", 1e-3},
       {"tbps", 1e3},
       {"tbs", 1e3},
       {"tbits", 1e3},
       {"tbitpersec", 1e3},
       {"kbps", 1e-6},
       {"kbits", 1e-6},
       {"kbitpersec", 1e-6},
       {"bps", 1e-9},
       {"bitpersec", 1e-9}},
      true,
      true};
  return field;
}

const Field& latitude_field() {
  static const Field field = {{"latitude", "lat", "latitudedeg", "latdeg", "latitudedegrees"}, {}, false, true};
  return field;
}

const Field& longitude_field() {
  static const Field field = {
      {"longitude", "lon", "long", "lng", "longitudedeg", "londeg", "longitudedegrees"}, {}, false, true};
  return field;
}

}  // namespace eonsim
