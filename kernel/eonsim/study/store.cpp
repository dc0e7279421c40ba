#include "eonsim/study/store.h"

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "eonsim/formats/text/records.h"
#include "eonsim/study/corrections.h"
#include "eonsim/study/in_order.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

namespace fs = std::filesystem;

std::string runs_file(const std::string& folder) { return folder + "/runs.csv"; }
std::string manifest_file(const std::string& folder) { return folder + "/manifest.json"; }
std::string header_of(const Manifest& manifest) { return join(manifest.columns, ",") + '\n'; }

// Reads up to a torn last line. Damage anywhere else is no trace of a kill, and is refused.
class RowReader {
 public:
  RowReader(const std::string& folder, const Manifest& manifest)
      : path_(runs_file(folder)), file_(path_, std::ios::binary), manifest_(&manifest) {
    std::string line;
    if (!whole_line(line)) return;
    if (trim(line) != trim(header_of(manifest)))
      refuse_at(path_, 1, "the header is not the one that the manifest lists");
    intact_ = line.size();
  }

  bool next(StoredRow& row) {
    if (!whole_line(row.line)) return false;
    if (!parse(row)) {
      if (file_.peek() == EOF) return false;
      refuse_at(path_, number_, "the row is damaged; delete that line, and its run will be made again");
    }
    intact_ += row.line.size();
    return true;
  }

  std::uint64_t intact_bytes() const { return intact_; }

 private:
  bool whole_line(std::string& line) {
    ++number_;
    if (std::getline(file_, line).bad()) fail("cannot read ", path_);
    line += '\n';
    return file_.good();
  }

  bool parse(StoredRow& row) {
    record_ = row.line;
    if (!split_record(record_, ',', cells_) || cells_.size() != manifest_->columns.size()) return false;
    row.run = to_number<std::uint64_t>(cells_[0]).value_or(UINT64_MAX);
    row.results.clear();
    for (const std::string_view cell : std::span(cells_).last(manifest_->results)) {
      const auto value = cell.empty() ? std::optional<double>(NAN) : to_number<double>(cell);
      if (!value) return false;
      row.results.push_back(*value);
    }
    return row.run < manifest_->runs;
  }

  std::string path_;
  std::ifstream file_;
  const Manifest* manifest_;
  std::int64_t number_ = 0;
  std::uint64_t intact_ = 0;
  std::string record_;
  std::vector<std::string_view> cells_;
};

// Writes the rows of all sources in order, beside the folder's file, and only then takes its place.
void write_in_order(const std::vector<std::string>& sources, const std::vector<bool>& present,
                    const std::string& folder, const Manifest& manifest) {
  NewFile file(runs_file(folder));
  std::string lines = header_of(manifest);
  InOrder<std::string> order(
      present.size(), [&](std::uint64_t run) { return present[run]; },
      [&](const std::string& line) {
        lines += line;
        if (lines.size() > 1 << 16) file.write(std::exchange(lines, {}));
      });
  // Always reading on where the last run was lowest keeps few rows waiting.
  std::multimap<std::uint64_t, RowReader> readers;
  for (const std::string& source : sources) readers.emplace(0, RowReader(source, manifest));
  for (StoredRow row; !readers.empty();) {
    auto reader = readers.extract(readers.begin());
    if (!reader.mapped().next(row)) continue;
    order.push(reader.key() = row.run, row.line);
    readers.insert(std::move(reader));
  }
  file.write(lines);
  file.commit();
}

void check_folder(const std::string& folder, const Manifest& manifest) {
  std::error_code ignored;
  if (const auto stored = Manifest::read(folder)) return manifest.check_matches(*stored, folder);
  if (fs::exists(runs_file(folder), ignored))
    refuse(folder, " has a runs.csv but no manifest.json; it is left unchanged");
}

// Only a command that knows the study can tell whether older runs agree with today's rules.
void check_same_rules(const Manifest& one, const std::string& folder, const Manifest& other,
                      const std::string& other_folder) {
  if (may_need_correcting(one) == may_need_correcting(other)) return;
  refuse(may_need_correcting(one) ? folder : other_folder, " has runs of an earlier eonsim, whose results may since ",
         "have been corrected, and ", may_need_correcting(one) ? other_folder : folder, " has not. Repeat its ",
         "command, which checks them; if it says that they are corrected, make them again in a new folder");
}

}  // namespace

std::unique_ptr<OutputFile> lock_folder(const std::string& folder) {
  std::error_code ignored;
  if (fs::exists(folder, ignored) && !fs::is_directory(folder, ignored))
    refuse_flag("out", folder, " is a file, not a folder");
  make_folder(folder);
  auto lock = std::make_unique<OutputFile>(folder + "/.lock", OutputFile::Mode::kAppend);
  if (!lock->try_lock()) refuse(folder, " is in use by another eonsim process; it is left unchanged");
  return lock;
}

Store::Store(std::string folder, Manifest manifest, const std::function<void(const std::string&)>& notify)
    : folder_(std::move(folder)), manifest_(std::move(manifest)) {
  check_folder(folder_, manifest_);
  lock_ = lock_folder(folder_);
  check_folder(folder_, manifest_);  // another process may have come and gone
  const std::optional<Manifest> stored = Manifest::read(folder_);
  if (!stored) write_file(manifest_file(folder_), manifest_.json());
  if (stored && stored->results < manifest_.results && notify) {
    notify(cat(folder_, ": eonsim ", stored->version, " stored no ",
               join({manifest_.columns.begin() + std::ssize(stored->columns), manifest_.columns.end()}, ", "),
               "; a new folder would have them"));
  }
  if (stored) manifest_ = *stored;
  open_runs();
}

void Store::confirm_rules() {
  manifest_.rules = Manifest::kRules;
  write_file(manifest_file(folder_), manifest_.json());
}

// A kill between these steps leaves the old manifest with all of its runs or with none, and both are sound.
std::string Store::set_runs_aside(Manifest fresh) {
  syncer_ = {};
  file_->close();
  std::string aside = folder_ + "/superseded";
  for (int number = 2; fs::exists(runs_file(aside)); ++number) aside = cat(folder_, "/superseded-", number);
  make_folder(aside);
  write_file(manifest_file(aside), read_bytes(manifest_file(folder_)));
  fs::rename(runs_file(folder_), runs_file(aside));
  sync_name(runs_file(aside));
  sync_name(runs_file(folder_));
  manifest_ = std::move(fresh);
  write_file(manifest_file(folder_), manifest_.json());
  open_runs();
  return aside;
}

void Store::open_runs() {
  done_.clear();
  count_ = 0;
  sorted_ = true;
  RowReader reader(folder_, manifest_);
  for (StoredRow row; reader.next(row);) mark(row.run);
  file_ = std::make_unique<OutputFile>(runs_file(folder_), OutputFile::Mode::kAppend);
  if (fs::file_size(runs_file(folder_)) != reader.intact_bytes())
    fs::resize_file(runs_file(folder_), reader.intact_bytes());
  if (reader.intact_bytes() == 0) file_->write(header_of(manifest_));
  sync_name(runs_file(folder_));
  syncer_ = std::jthread([this](const std::stop_token& stop) { keep_synced(stop); });
}

// On a thread of its own, as the next row may be long in coming.
void Store::keep_synced(const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  try {
    while (!std::condition_variable_any().wait_for(lock, stop, std::chrono::seconds(1),
                                                   [&] { return stop.stop_requested(); })) {
      if (unsynced_.exchange(false)) file_->sync();
    }
  } catch (const std::exception&) {
    failed_ = true;
  }
}

void Store::check_health() const {
  if (failed_) fail("cannot write ", runs_file(folder_), "; make room, and the same command resumes");
}

void Store::mark(std::uint64_t run) {
  sorted_ &= run >= done_.size();
  if (run >= done_.size()) done_.resize(run + 1);
  count_ += done_[run] ? 0 : 1;
  done_[run] = true;
}

void Store::append(std::span<const std::uint64_t> runs, std::string_view lines) {
  // After a failed write the file may end in half a row, and nothing must follow that.
  check_health();
  try {
    file_->write(lines);
  } catch (...) {
    failed_ = true;
    throw;
  }
  unsynced_ = true;
  for (const std::uint64_t run : runs) mark(run);
}

void Store::finish() {
  syncer_ = {};
  check_health();
  file_->sync();
  file_->close();
  if (!sorted_) write_in_order({folder_}, done_, folder_, manifest_);
}

void Store::read(const Consume& consume) const {
  RowReader reader(folder_, manifest_);
  for (StoredRow row; reader.next(row);) consume(row);
}

namespace {

// The studies that lie in folders of their own below runs/, as those of 'outages' do.
std::vector<std::string> inner_studies(const std::string& folder) {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder + "/runs", ignored)) {
    if (fs::exists(manifest_file(entry.path()), ignored)) names.push_back("/runs/" + entry.path().filename().string());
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
    seen.push_back(std::exchange(part->shard, "1/1"));
    if (part->runs == kMaxRuns) refuse(shard, " is no shard: the number of its runs is not known beforehand");
    if (!whole) whole = part;
    if (part->columns != whole->columns) refuse(shard, " was made by another command or version, with other columns");
    whole->check_matches(*part, shard);
    check_same_rules(*whole, shards[0], *part, shard);
    present.resize(whole->runs);
    RowReader reader(shard, *whole);
    for (StoredRow row; reader.next(row);) present[row.run] = true;
  }
  if (const auto missing = std::count(present.begin(), present.end(), false); missing > 0) {
    refuse(missing, " of the ", whole->runs, " runs are in none of the shards given (", join(seen, ", "),
           "); run or resume the others first");
  }
  Store target(folder, *whole);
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
