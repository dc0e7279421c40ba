// A folder of results on disk: its manifest, its lock and its rows. store_merge.cpp merges such folders, from their
// files alone.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <thread>

#include "eonsim/formats/text/files.h"
#include "eonsim/study/manifest.h"

namespace eonsim {

struct StoredRow {
  std::uint64_t run = 0;
  std::string line;  // with its line break
  std::vector<double> results;
};

// Makes the folder, and keeps other processes out of it for as long as the result lives.
std::unique_ptr<OutputFile> lock_folder(const std::string& folder);

// A folder of runs that survives a kill at any moment. Rows are appended as they come, and put in order at the end.
class Store {
 public:
  using Consume = std::function<void(const StoredRow&)>;

  // Refuses, and leaves unchanged, a folder that is in use or holds anything but runs of this manifest.
  Store(std::string folder, Manifest manifest, const std::function<void(const std::string&)>& notify = {});

  // The folder's own, which may have fewer results than the one given.
  const Manifest& manifest() const { return manifest_; }
  bool has(std::uint64_t run) const { return run < is_stored_.size() && is_stored_[run]; }
  std::uint64_t count() const { return count_; }
  // Records that a sample of an older folder's runs follows today's rules too. It must come before any append().
  void confirm_rules();
  // Moves the runs of an older folder into a subfolder, whose name is returned, and starts again as `fresh`. It must
  // come before any append().
  std::string set_runs_aside(Manifest fresh);

  // Takes whole lines, of runs that are not stored yet.
  void append(std::span<const std::uint64_t> runs, std::string_view lines);
  // Puts the file in order of runs. Nothing can be appended afterwards.
  void finish();
  void read(const Consume& consume) const;

 private:
  void open_runs();
  void mark(std::uint64_t run);
  void keep_synced(const std::stop_token& stop);
  void check_health() const;

  std::string folder_;
  Manifest manifest_;
  std::unique_ptr<OutputFile> lock_;
  std::unique_ptr<OutputFile> file_;
  std::vector<bool> is_stored_;
  std::uint64_t count_ = 0;
  bool sorted_ = true;
  std::atomic<bool> unsynced_ = false;
  std::atomic<bool> failed_ = false;
  std::jthread syncer_;
};

// Joins the folders of all shards into the one that an unsharded command makes. Returns the number of runs.
std::uint64_t merge_stores(const std::vector<std::string>& shards, const std::string& folder);

}  // namespace eonsim
