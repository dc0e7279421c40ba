#pragma once

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <thread>

#include "eonsim/formats/text/files.h"
#include "eonsim/formats/text/records.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/manifest.h"

namespace eonsim {

struct StoredRow {
  std::uint64_t run = 0;
  std::string line;  // with its end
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

  bool has(std::uint64_t run) const { return run < done_.size() && done_[run]; }
  std::uint64_t count() const { return count_; }
  // Whole lines, of runs that are not there yet.
  void append(std::span<const std::uint64_t> runs, std::string_view lines);
  // Puts the file in order of runs. Nothing can be appended afterwards.
  void finish();
  void read(const Consume& consume) const;

 private:
  void mark(std::uint64_t run);
  void keep_synced(const std::stop_token& stop);
  void check_health() const;

  std::string folder_;
  Manifest manifest_;
  std::unique_ptr<OutputFile> lock_;
  std::unique_ptr<OutputFile> file_;
  std::vector<bool> done_;
  std::uint64_t count_ = 0;
  bool sorted_ = true;
  std::atomic<bool> unsynced_ = false;
  std::atomic<bool> failed_ = false;
  std::jthread syncer_;
};

// Joins the folders of all shards into the one that an unsharded command makes. Returns the number of runs.
std::uint64_t merge_stores(const std::vector<std::string>& shards, const std::string& folder);

// How a run of either model becomes a row, and a row its results again.
template <class Settings, class Result>
struct RowFormat {
  RowFormat(std::span<const Setting<Settings>> all, std::span<const Column<Result>> columns,
            const std::map<std::string, std::string>& description)
      : results(columns) {
    std::ranges::copy_if(all, std::back_inserter(settings),
                         [&](const auto& setting) { return description.contains(setting.name); });
  }

  std::vector<Setting<Settings>> settings;
  std::span<const Column<Result>> results;

  Manifest manifest(std::string command, std::map<std::string, std::string> description,
                    std::map<std::string, std::string> checksums, std::uint64_t runs) const {
    Manifest manifest = {std::move(command),
                         std::move(description),
                         std::move(checksums),
                         {"run"},
                         static_cast<int>(results.size()),
                         runs};
    for (const auto& setting : settings) manifest.columns.push_back(setting.column());
    for (const auto& result : results) manifest.columns.emplace_back(result.name);
    return manifest;
  }

  void append_line(std::string& lines, std::uint64_t run, const Settings& scenario, const Result& result) const {
    lines += std::to_string(run);
    for (const auto& setting : settings) lines.append(",").append(csv_text(setting.get(scenario)));
    for (const auto& column : results) lines.append(",").append(exact(result.*column.value));
    lines += '\n';
  }

  Result parse(const StoredRow& row) const {
    Result result;
    for (std::size_t k = 0; k < results.size(); ++k) result.*results[k].value = row.results[k];
    return result;
  }
};

}  // namespace eonsim
