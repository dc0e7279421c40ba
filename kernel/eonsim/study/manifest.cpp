// A manifest is JSON. The keys that earlier releases did not write get the values that those releases implied, so their
// folders still match.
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
  return json.dump(/*indent=*/2, ' ', /*ensure_ascii=*/false, nlohmann::json::error_handler_t::replace);
}

std::map<std::string, std::string> as_stored(const std::map<std::string, std::string>& texts) {
  return nlohmann::ordered_json::parse(dump(texts));
}

std::string difference_in_settings(const Manifest& own, const Manifest& other, const Manifest::Wording& wording) {
  auto ours = as_stored(own.settings);
  auto theirs = other.settings;
  ours["shard"] = own.shard;
  theirs["shard"] = other.shard;
  for (const auto& entry : theirs) ours.emplace(entry.first, "");
  const auto shown = [](const std::string& text) { return text.empty() ? "unset" : quote(text); };
  for (const auto& [name, value] : ours) {
    if (theirs[name] != value)
      return cat("with other settings: --", name, ' ', wording.theirs, ' ', shown(theirs[name]), ", and ", wording.ours,
                 ' ', shown(value));
  }
  return "";
}

std::optional<std::string> first_changed_input(const Manifest& own, const Manifest& other) {
  for (const auto& [file, checksum] : as_stored(own.inputs)) {
    const std::string known = other.inputs.contains(file) ? other.inputs.at(file) : "";
    // Version 1.0 took a folder's checksum over all of its files, and not only those that were read.
    const bool whole_folder =
        known.starts_with("crc64:") && checksum.starts_with("files:") && std::filesystem::is_directory(file);
    if (known != (whole_folder ? checksum_of_whole_folder(file) : checksum)) return file;
  }
  return std::nullopt;
}

// Later versions add results at the end, and version 1.0 did not count the runs of a request grid.
bool has_matching_table(const Manifest& own, const Manifest& other) {
  const auto added = std::ssize(own.columns) - std::ssize(other.columns);
  const bool columns_match = added >= 0 && added == own.results - other.results &&
                             std::equal(other.columns.begin(), other.columns.end(), own.columns.begin());
  return columns_match && (own.runs == other.runs || other.runs == kMaxRuns);
}

}  // namespace

std::optional<Manifest> Manifest::read(const std::string& folder) {
  const std::string path = manifest_file(folder);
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
    Manifest manifest = {.command = json.at("command"),
                         .settings = json.at("settings"),
                         .inputs = json.at("inputs"),
                         .columns = json.at("columns"),
                         .results = json.at("results"),
                         .runs = json.at("runs"),
                         .shard = json.at("shard"),
                         .version = json.value("version", ""),
                         .rules = json.value("rules", 1),
                         .rules_by_sample = json.value("rules_by_sample", /*default_value=*/false),
                         .old_warm_up = json.value("old_warm_up", /*default_value=*/true)};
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
  nlohmann::ordered_json json = {{"format", kFormat},    {"version", version},        {"command", command},
                                 {"settings", settings}, {"inputs", inputs},          {"runs", runs},
                                 {"shard", shard},       {"columns", columns},        {"results", results},
                                 {"rules", rules},       {"old_warm_up", old_warm_up}};
  if (rules_by_sample) json["rules_by_sample"] = true;
  return dump(json) + '\n';
}

std::string Manifest::difference(const Manifest& other, const Wording& wording) const {
  if (command != other.command) return cat("by 'eonsim ", other.command, "', not 'eonsim ", command, "'");
  if (std::string words = difference_in_settings(*this, other, wording); !words.empty()) return words;
  const bool warm_up_follows_load =
      settings.contains("warm-up") && settings.at("warm-up").empty() && !settings.contains("replay");
  if (warm_up_follows_load && old_warm_up != other.old_warm_up) return "with the default --warm-up of another release";
  if (const std::optional<std::string> file = first_changed_input(*this, other))
    return cat("from other inputs: ", *file, ' ', wording.other_file);
  return has_matching_table(*this, other) ? "" : "with other columns or runs";
}

void Manifest::check_matches(const Manifest& stored, const std::string& folder) const {
  const std::string words = difference(stored, {.theirs = "was", .ours = "is now", .other_file = "has changed"});
  if (!words.empty()) refuse(folder, " was made ", words, "; it is left unchanged");
}

}  // namespace eonsim
