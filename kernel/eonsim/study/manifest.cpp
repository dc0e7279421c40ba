#include "eonsim/study/manifest.h"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <map>

#include "eonsim/formats/text/checksums.h"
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
  return parse(read_bytes(path), path);
}

Manifest Manifest::parse(const std::string& text, const std::string& path) {
  try {
    const auto json = nlohmann::ordered_json::parse(text);
    if (json.at("format") != kFormat) {
      refuse(path, ": it has format ", json.at("format").dump(), ", and this eonsim reads format ", kFormat,
             "; use a later eonsim");
    }
    Manifest manifest = {json.at("command"), json.at("settings"), json.at("inputs"), json.at("columns"),
                         json.at("results"), json.at("runs"),     json.at("shard"),  json.value("version", "")};
    manifest.rules = json.value("rules", 1);
    manifest.old_warm_up = json.value("old_warm_up", true);
    if (manifest.rules > kRules)
      refuse(path, ": its runs follow the rules of eonsim ", manifest.version, "; use that or a later one");
    if (manifest.results < 1 || manifest.results >= std::ssize(manifest.columns) || manifest.runs > kMaxRuns) {
      refuse(path, ": the manifest is damaged: its counts are out of range");
    }
    return manifest;
  } catch (const nlohmann::json::exception& error) {
    refuse(path, ": the manifest is damaged, or not eonsim's: ", error.what());
  }
}

std::string Manifest::json() const {
  const nlohmann::ordered_json json = {{"format", kFormat},    {"version", version},        {"command", command},
                                       {"settings", settings}, {"inputs", inputs},          {"runs", runs},
                                       {"shard", shard},       {"columns", columns},        {"results", results},
                                       {"rules", rules},       {"old_warm_up", old_warm_up}};
  return dump(json) + '\n';
}

std::string Manifest::difference(const Manifest& other, const Wording& wording) const {
  if (command != other.command) return cat("by 'eonsim ", other.command, "', not 'eonsim ", command, "'");
  auto ours = as_stored(settings);
  auto theirs = other.settings;
  ours["shard"] = shard;
  theirs["shard"] = other.shard;
  for (const auto& entry : theirs) ours.emplace(entry.first, "");
  for (const auto& [name, value] : ours) {
    const auto shown = [](const std::string& text) { return text.empty() ? "unset" : quote(text); };
    if (theirs[name] != value)
      return cat("with other settings: --", name, ' ', wording.theirs, ' ', shown(theirs[name]), ", and ", wording.ours,
                 ' ', shown(value));
  }
  const bool warm_up_follows_load =
      settings.contains("warm-up") && settings.at("warm-up").empty() && !settings.contains("replay");
  if (warm_up_follows_load && old_warm_up != other.old_warm_up) return "with the default --warm-up of another release";
  for (const auto& [file, checksum] : as_stored(inputs)) {
    const std::string known = other.inputs.contains(file) ? other.inputs.at(file) : "";
    const bool whole_folder =
        known.starts_with("crc64:") && checksum.starts_with("files:") && std::filesystem::is_directory(file);
    if (known != (whole_folder ? checksum_of_whole_folder(file) : checksum))
      return cat("from other inputs: ", file, ' ', wording.other_file);
  }
  // Later versions add results at the end, and version 1.0 did not count the runs of a request grid.
  const auto added = std::ssize(columns) - std::ssize(other.columns);
  const bool alike = added >= 0 && added == results - other.results &&
                     std::equal(other.columns.begin(), other.columns.end(), columns.begin());
  return alike && (runs == other.runs || other.runs == kMaxRuns) ? "" : "with other columns or runs";
}

void Manifest::check_matches(const Manifest& stored, const std::string& folder) const {
  const std::string words = difference(stored, {.theirs = "was", .ours = "is now", .other_file = "has changed"});
  if (!words.empty()) refuse(folder, " was made ", words, "; it is left unchanged");
}

}  // namespace eonsim
