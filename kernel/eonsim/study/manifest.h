// A manifest says what a folder of results was made from. Comparing two of them tells whether a folder may be resumed
// or merged, and whether ranks agree. docs/internals/result-folders.md describes the file.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

inline std::string manifest_file(const std::string& folder) { return folder + "/manifest.json"; }

struct Manifest {
  static constexpr int kFormat = 1;
  // It goes up whenever a correction changes results. Releases 1.0 and 1.1 followed rules 1, and did not store that.
  static constexpr int kRules = 2;

  std::string command = {};
  std::map<std::string, std::string> settings = {};
  std::map<std::string, std::string> inputs = {};  // each input's checksum
  std::vector<std::string> columns = {};           // of runs.csv: "run", the settings, then the results
  int results = 0;                                 // how many of those are results
  std::uint64_t runs = 0;                          // of the whole grid; an upper bound where they depend on the results
  std::string shard = "1/1";
  std::string version = EONSIM_VERSION;
  int rules = kRules;            // that all of its runs follow
  bool rules_by_sample = false;  // whether an earlier release made runs, of which only some were checked against those
  bool old_warm_up = false;      // whether the default warm-up is that of releases 1.0 and 1.1

  // Nothing if the folder has none. Refuses one that is damaged, or of a later format.
  static std::optional<Manifest> read(const std::string& folder);
  // `path` is for messages.
  static Manifest parse(const std::string& text, const std::string& path);
  std::string json() const;

  // The phrases from which difference() builds its message.
  struct Wording {
    std::string_view theirs;      // goes before the other study's value of a setting
    std::string_view ours;        // goes before this study's value
    std::string_view other_file;  // follows the name of an input that differs
  };
  // In words, the first thing that sets another study apart from this, the version aside; or else nothing.
  std::string difference(const Manifest& other, const Wording& wording) const;
  // Refuses, saying what differs, unless the runs in `folder`, which `stored` describes, are runs of this.
  void check_matches(const Manifest& stored, const std::string& folder) const;
};

}  // namespace eonsim
