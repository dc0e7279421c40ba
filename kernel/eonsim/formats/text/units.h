// The names of units. Each in_*() function returns the factor from a named unit to its own, or nothing for a name that
// it does not know.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace eonsim {

using UnitScale = std::optional<double> (*)(std::string_view name);

std::optional<double> in_km(std::string_view name);
// Letter case tells bytes from bits: MB/s and MBps are eight times Mb/s. Text all in capitals means bits.
std::optional<double> in_gbps(std::string_view name);
std::optional<double> in_slices(std::string_view name);
std::optional<double> in_millions(std::string_view name);
std::optional<double> in_billion_usd(std::string_view name);
std::optional<double> in_seconds(std::string_view name);
std::optional<double> in_thz(std::string_view name);
std::optional<double> in_gbd(std::string_view name);
std::optional<double> in_db(std::string_view name);
std::optional<double> in_dbm(std::string_view name);

// Lower case, letters and digits only: "Length (km)" gives "lengthkm".
std::string plain_name(std::string_view heading);

// The number that a word such as "million" stands for.
std::optional<double> magnitude_of(std::string_view word);

// "1.5 Gb/s" as its number and its unit, which may be empty.
std::pair<std::string_view, std::string_view> split_unit(std::string_view cell);

}  // namespace eonsim
