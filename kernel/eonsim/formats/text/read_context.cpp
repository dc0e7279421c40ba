// The choices of --columns are kept under the keys FIELD and FLAG.FIELD. Where both apply, the second wins.
#include "eonsim/formats/text/read_context.h"

#include <algorithm>
#include <filesystem>

#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {

ReadContext::ReadContext(std::string_view columns, Checksums* checksums, const MemoryInputs* memory)
    : checksums_(checksums), memory_(memory) {
  if (columns.empty()) return;
  for (const std::string& item : split_list(columns, ',')) {
    const std::string entry = unquoted_item(item);
    const std::size_t equals = std::min(entry.find('='), entry.size());
    const std::string key = choice_key(lower(entry.substr(0, equals)));
    if (key.empty() || equals + 1 >= entry.size())
      refuse_flag("columns", quote(entry), " is not FIELD=COLUMN or FLAG.FIELD=COLUMN, with ", choice_keys_text());
    choices_[key] = trim(entry.substr(equals + 1));
  }
}

Lines ReadContext::open(const std::string& path, std::uint64_t max_bytes) const {
  if (const auto* text = in_memory<std::string>(path)) return Lines::of_text(path, *text, max_bytes);
  return Lines::of_file(path, max_bytes, checksums_);
}

void ReadContext::record_folder(const std::string& path, const std::vector<std::string>& files) const {
  if (checksums_ != nullptr) checksums_->record_or_verify(std::filesystem::path(path) / "", crc64(join(files, "\n")));
}

Field ReadContext::field(std::string_view flag, Field usual) const {
  if (usual.ignored) return usual;
  for (const std::string& key : {std::string(usual.names[0]), cat(flag, '.', usual.names[0])}) {
    if (choices_.contains(key)) usual.chosen = choices_.at(key);
  }
  if (flag == "network" && usual.names[0] == "slices" && !link_slices) usual.chosen = "none";
  return usual;
}

void ReadContext::unused(std::string_view file, std::string_view what, const std::vector<std::string>& names) {
  constexpr std::size_t kMostNames = 30;
  std::vector<std::string> shown;
  for (std::size_t k = 0; k < std::min(names.size(), kMostNames); ++k) shown.push_back(quote(names[k]));
  if (names.size() > kMostNames) shown.push_back(cat("and ", names.size() - kMostNames, " more"));
  const bool of_slices = !link_slices && std::ranges::any_of(names, [](const std::string& name) {
    return name != "width" && slices_field().match(name);
  });
  if (!names.empty())
    note(file, what, " not used: ", join(shown, ", "), " (--columns says which is which",
         of_slices ? ", and --link-slices gives each link its own slices)" : ")");
}

}  // namespace eonsim
