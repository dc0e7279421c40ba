// Merges the folders of shards. All of them are checked, and every run must be in one of them, before the merged
// folder is written.
#include <algorithm>
#include <filesystem>
#include <optional>
#include <utility>

#include "eonsim/study/corrections.h"
#include "eonsim/study/runs_file.h"
#include "eonsim/study/store.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

// Only a command that knows the study can tell whether older runs agree with today's rules.
void check_same_rules(const Manifest& one, const std::string& folder, const Manifest& other,
                      const std::string& other_folder) {
  if (may_need_correcting(one) == may_need_correcting(other)) return;
  refuse(may_need_correcting(one) ? folder : other_folder, " has runs of an earlier eonsim, whose results may since ",
         "have been corrected, and ", may_need_correcting(one) ? other_folder : folder, " has not. Repeat its ",
         "command, which checks them; if it says that they are corrected, make them again in a new folder");
}

// The studies that lie in folders of their own below runs/, as those of 'outages' do.
std::vector<std::string> inner_studies(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder + "/runs", ignored)) {
    if (std::filesystem::exists(manifest_file(entry.path()), ignored))
      names.push_back("/runs/" + entry.path().filename().string());
  }
  std::ranges::sort(names);
  return names;
}

std::uint64_t merge_one_study(const std::vector<std::string>& shards, const std::string& folder) {
  std::optional<Manifest> whole;
  std::vector<bool> present;
  std::vector<std::string> seen;
  for (const std::string& shard : shards) {
    std::optional<Manifest> part = Manifest::read(shard);
    if (!part) refuse(shard, " is not a folder of results: it has no manifest.json");
    seen.push_back(part->shard);
    part->shard = "1/1";  // so that the manifests of different shards match
    if (part->runs == kMaxRuns) refuse(shard, " is no shard: the number of its runs is not known beforehand");
    if (!whole) whole = part;
    if (part->columns != whole->columns) refuse(shard, " was made by another command or version, with other columns");
    whole->check_matches(*part, shard);
    check_same_rules(*whole, shards[0], *part, shard);
    whole->rules_by_sample |= part->rules_by_sample;
    present.resize(whole->runs);
    RowReader reader(shard, *whole);
    for (StoredRow row; reader.next(row);) present[row.run] = true;
  }
  if (const auto missing = std::count(present.begin(), present.end(), false); missing > 0) {
    refuse(missing, " of the ", whole->runs, " runs are in none of the shards given (", join(seen, ", "),
           "); run or resume the others first");
  }
  Store target(folder, *whole);
  if (target.manifest().columns != whole->columns)
    refuse(folder, " holds the same study with other columns; merge into a new folder");
  check_same_rules(*whole, shards[0], target.manifest(), folder);
  target.finish();
  write_in_order(shards, present, folder, *whole);
  return whole->runs;
}

}  // namespace

std::uint64_t merge_stores(const std::vector<std::string>& shards, const std::string& folder) {
  const std::vector<std::string> inner = inner_studies(shards.at(0));
  std::uint64_t runs = 0;
  if (inner.empty() || Manifest::read(shards[0])) runs += merge_one_study(shards, folder);
  for (const std::string& name : inner) {
    std::vector<std::string> parts = shards;
    for (std::string& part : parts) {
      if (!Manifest::read(part + name)) refuse(part, " has no shard of the study in ", shards[0], name);
      part += name;
    }
    runs += merge_one_study(parts, folder + name);
  }
  return runs;
}

}  // namespace eonsim
