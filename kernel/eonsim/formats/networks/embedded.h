// The files of the built-in networks are compiled into the library, so that it needs no data folder.
#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

namespace eonsim {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

// The files under data/, which the build turns into source.
std::span<const EmbeddedFile> embedded_files();

// Empty if there is no such file.
inline std::string_view embedded(const std::string& name) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.name == name) return file.text;
  }
  return {};
}

}  // namespace eonsim
