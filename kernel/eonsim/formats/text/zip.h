// Reads members of a zip archive, which is what an .xlsx workbook is.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace eonsim {

// Unpacks one member of a zip archive that lies in memory. Nothing if it has no member of that name, in any letter
// case. A damaged archive, or a member of more than `max_bytes`, is refused in the name of `file`.
std::optional<std::string> unzip_member(const std::string& file, std::string_view archive, const std::string& member,
                                        std::uint64_t max_bytes);

}  // namespace eonsim
