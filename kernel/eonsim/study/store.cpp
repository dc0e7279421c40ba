// Rows are only ever appended, and a thread syncs them to disk every second. So a kill leaves at most a torn last line,
// which is cut off when the folder is opened again.
#include "eonsim/study/store.h"

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "eonsim/study/runs_file.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::seconds kSyncInterval(1);

void check_folder(const std::string& folder, const Manifest& manifest) {
  std::error_code ignored;
  if (const auto stored = Manifest::read(folder)) {
    manifest.check_matches(*stored, folder);
    return;
  }
  if (fs::exists(runs_file(folder), ignored))
    refuse(folder, " has a runs.csv but no manifest.json; it is left unchanged");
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
  manifest_.rules_by_sample |= count_ > 0;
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
  is_stored_.clear();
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
  const auto is_stopped = [&] { return stop.stop_requested(); };
  try {
    std::condition_variable_any timer;
    while (!timer.wait_for(lock, stop, kSyncInterval, is_stopped)) {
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
  if (run < is_stored_.size()) {
    sorted_ = false;
  } else {
    is_stored_.resize(run + 1);
  }
  if (!is_stored_[run]) ++count_;
  is_stored_[run] = true;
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
  if (!sorted_) write_in_order({folder_}, is_stored_, folder_, manifest_);
}

void Store::read(const Consume& consume) const {
  RowReader reader(folder_, manifest_);
  for (StoredRow row; reader.next(row);) consume(row);
}

}  // namespace eonsim
