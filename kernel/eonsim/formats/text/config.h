// Reads a config file into entries, each of which stands for a flag and its values.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

// A key of a config file, or without a name the heading of a table.
struct ConfigEntry {
  std::string table;
  std::string name;                 // as a flag's, with dashes
  std::vector<std::string> values;  // an inner array is one, with commas
  bool nested;
  std::int64_t line;

  // As it would follow the flag. For a flag that takes a list, values that are lists are its alternatives.
  std::string text(bool flag_takes_list) const;
};

// TOML, in which a value that is no TOML is taken as unquoted text, and a key may be set again.
std::vector<ConfigEntry> read_config(const std::string& file, std::string_view text);

}  // namespace eonsim
