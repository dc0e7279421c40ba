#pragma once

#include <span>
#include <string_view>

namespace eonsim {

struct EmbeddedFile {
  std::string_view name;
  std::string_view text;
};

// The files under data/, which the build turns into source.
std::span<const EmbeddedFile> embedded_files();

}  // namespace eonsim
