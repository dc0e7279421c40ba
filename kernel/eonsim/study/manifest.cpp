#include "eonsim/study/manifest.h"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>

#include "eonsim/formats/text/files.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// A file's name need not be UTF-8, and JSON must be.
std::string dump(const nlohmann::ordered_json& json) {
  return json.dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::map<std::string, std::string> as_stored(const std::map<std::string, std::string>& texts) {
  return nlohmann::ordered_json::parse(dump(texts));
}

}  // namespace

std::optional<Manifest> Manifest::read(const std::string& folder) {
  const std::string path = folder + "/manifest.json";
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  try {
    const auto json = nlohmann::ordered_json::parse(read_bytes(path));
    if (json.at("format") != kFormat) {
      refuse(path, ": it has format ", json.at("format").dump(), ", and this eonsim reads format ", kFormat,
             "; use a later eonsim");
    }
    Manifest manifest = {json.at("command"), json.at("settings"), json.at("inputs"), json.at("columns"),
                         json.at("results"), json.at("runs"),     json.at("shard")};
    if (manifest.results < 1 || manifest.results >= std::ssize(manifest.columns) || manifest.runs > kMaxRuns) {
      refuse(path, ": the manifest is damaged: its counts are out of range");
    }
    return manifest;
  } catch (const nlohmann::json::exception& error) {
    refuse(path, ": the manifest is damaged, or not eonsim's: ", error.what());
  }
}

void Manifest::write(const std::string& folder) const {
  const nlohmann::ordered_json json = {{"format", kFormat},    {"version", EONSIM_VERSION}, {"command", command},
                                       {"settings", settings}, {"inputs", inputs},          {"runs", runs},
                                       {"shard", shard},       {"columns", columns},        {"results", results}};
  const std::string path = folder + "/manifest.json";
  OutputFile file(path + ".new", OutputFile::Mode::kReplace);
  file.write(dump(json) + '\n');
  file.sync();
  std::filesystem::rename(path + ".new", path);
}

void Manifest::check_matches(const Manifest& stored, const std::string& folder) const {
  const auto differs = [&](const auto&... what) { refuse(folder, " was made ", what..., "; it is left unchanged"); };
  if (command != stored.command) differs("by 'eonsim ", stored.command, "', not 'eonsim ", command, "'");
  auto ours = as_stored(settings);
  auto theirs = stored.settings;
  for (const auto& entry : theirs) ours.emplace(entry.first, "");
  for (const auto& [name, value] : ours) {
    const auto shown = [](const std::string& text) { return text.empty() ? "unset" : quote(text); };
    if (theirs[name] != value)
      differs("with other settings: --", name, " was ", shown(theirs[name]), ", and is now ", shown(value));
  }
  for (const auto& [file, hash] : as_stored(inputs)) {
    if (!stored.inputs.contains(file) || stored.inputs.at(file) != hash)
      differs("from other inputs: ", file, " has changed");
  }
  if (shard != stored.shard) differs("with other settings: --shard was ", stored.shard, ", and is now ", shard);
  if (columns != stored.columns || results != stored.results || runs != stored.runs)
    differs("with other columns or runs");
}

}  // namespace eonsim
