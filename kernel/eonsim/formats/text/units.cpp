// Most units are looked up in lists of their spellings. A rate has too many, so it is parsed as a prefix, bits or
// bytes, and "per second".
#include "eonsim/formats/text/units.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <cmath>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// Each entry has a unit's names, between spaces.
std::optional<double> look_up(std::string_view name, std::initializer_list<std::pair<std::string_view, double>> table) {
  const std::string word = ' ' + plain_name(name) + ' ';
  for (const auto& [names, scale] : table) {
    if (names.find(word) != std::string_view::npos) return scale;
  }
  return std::nullopt;
}

bool consume(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

}  // namespace

std::optional<double> in_km(std::string_view name) {
  return look_up(name, {{" km kms kilometre kilometres kilometer kilometers ", 1},
                        {" m metre metres meter meters ", 1e-3},
                        {" mi mile miles ", 1.609344}});
}

std::optional<double> in_gbps(std::string_view name) {
  const std::string plain = plain_name(name);
  std::string_view rest = plain;
  int power = 0;
  double scale = 1e-9;
  for (const auto& [prefix, factor] : {std::pair("kilo", 1e-6), {"mega", 1e-3}, {"giga", 1.0}, {"tera", 1e3}}) {
    ++power;
    if (!consume(rest, prefix) && !consume(rest, {prefix, 1})) continue;
    scale = consume(rest, "i") ? std::pow(1024, power) * 1e-9 : factor;
    break;
  }
  const bool slashed = name.find('/') != std::string_view::npos;
  // "bytes" and "bits" alone are amounts, not rates.
  if (!slashed && (rest == "bytes" || rest == "octets" || plain == "bits" || plain == "bs")) return std::nullopt;
  bool bytes = consume(rest, "byte") || consume(rest, "octet");
  if (!bytes && !consume(rest, "bit")) {
    if (!consume(rest, "b")) return std::nullopt;
    const std::string_view from_b = name.substr(name.find_first_of("bB"));
    bytes = from_b[0] == 'B' && from_b.find('s') != std::string_view::npos;
  }
  if (rest.starts_with("sp") || rest.starts_with("ss")) rest.remove_prefix(1);
  if (!look_up(rest, {{" s ps sec second pers persec persecond ", 1}})) return std::nullopt;
  return bytes ? 8 * scale : scale;
}

std::optional<double> in_slices(std::string_view name) {
  return look_up(name, {{" slices slots fsu fsus ", 1}, {" ghz ", 1 / 12.5}});
}

std::optional<double> magnitude_of(std::string_view word) {
  return look_up(word, {{" hundred hundreds ", 1e2},
                        {" thousand thousands ", 1e3},
                        {" million millions mn mio ", 1e6},
                        {" billion billions bn ", 1e9},
                        {" trillion trillions tn ", 1e12}});
}

std::optional<double> in_millions(std::string_view name) {
  return look_up(name, {{" m million millions ", 1}, {" thousands ", 1e-3}});
}

std::optional<double> in_billion_usd(std::string_view name) {
  return look_up(name, {{" billionusd billion billions bnusd bn usdbillion usdbn ", 1}, {" usd ", 1e-9}});
}

std::optional<double> in_seconds(std::string_view name) {
  // The micro sign and the Greek letter look alike, and plain_name() drops both.
  if (name.find("\u00b5") != std::string_view::npos || name.find("\u03bc") != std::string_view::npos)
    return look_up(name, {{" s sec ", 1e-6}});
  return look_up(name, {{" ns nanoseconds ", 1e-9},
                        {" us usec microseconds ", 1e-6},
                        {" ms msec millis milliseconds ", 1e-3},
                        {" s sec secs second seconds ", 1},
                        {" min mins minute minutes ", 60},
                        {" h hr hrs hour hours ", 3600},
                        {" d day days ", 86'400}});
}

std::optional<double> in_thz(std::string_view name) {
  return look_up(name, {{" thz ", 1}, {" ghz ", 1e-3}, {" mhz ", 1e-6}, {" hz ", 1e-12}});
}

std::optional<double> in_gbd(std::string_view name) {
  return look_up(name, {{" gbd gbaud gbauds gsyms ", 1}, {" mbd mbaud ", 1e-3}, {" bd ", 1e-9}});
}

std::optional<double> in_db(std::string_view name) { return look_up(name, {{" db ", 1}}); }

std::optional<double> in_dbm(std::string_view name) { return look_up(name, {{" dbm ", 1}}); }

std::string plain_name(std::string_view heading) {
  std::string plain;
  for (const char c : heading) {
    if (absl::ascii_isalnum(c)) plain += absl::ascii_tolower(c);
  }
  return plain;
}

std::pair<std::string_view, std::string_view> split_unit(std::string_view cell) {
  const std::size_t end = cell.find_last_of("0123456789") + 1;
  std::string_view unit = trim(cell.substr(end));
  consume(unit, "\u00a0");
  if (end == 0 || unit.empty() || !absl::ascii_isalpha(unit[0])) return {cell, {}};
  return {cell.substr(0, end), unit};
}

}  // namespace eonsim
