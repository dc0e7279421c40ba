// All stored rows are read once, and indexed by their settings. The folders are only read, so they may be in use.
#include "eonsim/study/reuse.h"

#include <algorithm>
#include <filesystem>
#include <functional>

#include "eonsim/formats/text/checksums.h"
#include "eonsim/formats/text/records.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/study/corrections.h"
#include "eonsim/study/runs_file.h"

namespace eonsim {
namespace {

// The deepest study is that of an outage in a report, in outages/runs/NAME, below a folder of such reports.
constexpr int kDeepestStudy = 4;

// Runs that were set aside as wrong are left out.
void find_studies(const std::filesystem::path& folder, int depth, std::vector<std::string>& found) {
  std::error_code ignored;
  if (std::filesystem::exists(manifest_file(folder), ignored) && std::filesystem::exists(runs_file(folder), ignored))
    found.push_back(folder);
  if (depth == kDeepestStudy) return;
  std::set<std::filesystem::path> below;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (entry.is_directory(ignored) && !entry.path().filename().string().starts_with("superseded"))
      below.insert(entry.path());
  }
  for (const std::filesystem::path& inner : below) find_studies(inner, depth + 1, found);
}

// A text as it comes back from runs.csv.
std::string as_cell(const std::string& text) {
  std::string record = csv_text(text);
  if (record == text) return record;
  std::vector<std::string_view> cells;
  split_record(record, ',', cells);
  return std::string(cells.at(0));
}

std::map<std::string, std::string> keyed_by_cell(const std::map<std::string, std::string>& checksum_of_path) {
  std::map<std::string, std::string> checksum_of_cell;
  for (const auto& [path, checksum] : checksum_of_path) checksum_of_cell[as_cell(path)] = checksum;
  return checksum_of_cell;
}

std::optional<std::size_t> position_in(std::span<const std::string> names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

}  // namespace

std::vector<std::string> studies_in(const std::string& folder) {
  std::vector<std::string> found;
  find_studies(folder, 0, found);
  return found;
}

ReusableRuns::ReusableRuns(const StorablePlan& plan, const Setup& setup, ReuseSpec spec)
    : plan_(plan),
      notices_(*setup.notices()),
      spec_(std::move(spec)),
      flags_(plan.flags()),
      own_inputs_(keyed_by_cell(setup.files()->checksums(plan.input_files()))) {
  const std::vector<std::string> folders = studies_in(spec_.folder);
  if (folders.empty())
    refuse_flag("reuse", spec_.folder, " is not a folder of results: it has no manifest.json and runs.csv");
  for (const std::string& folder : folders) {
    const std::optional<Manifest> stored = Manifest::read(folder);
    if (!stored) continue;  // it was removed meanwhile
    Columns columns = columns_in(*stored);
    if (const std::string why = obstacle(*stored, columns); !why.empty()) {
      notices_.give(cat("--reuse: no run is taken from ", folder, ", as ", why));
    } else {
      add_study(folder, *stored, std::move(columns));
    }
  }
}

ReusableRuns::Columns ReusableRuns::columns_in(const Manifest& stored) const {
  const std::span all(stored.columns);
  Columns columns;
  for (const FlagHelp& flag : flags_)
    columns.of_flag.push_back(position_in(all.first(all.size() - stored.results), flag.column()));
  for (const std::string& name : plan_.result_names())
    columns.of_result.push_back(position_in(all.last(stored.results), name));
  return columns;
}

// Why none of the study's runs can serve, or else nothing.
std::string ReusableRuns::obstacle(const Manifest& stored, const Columns& columns) const {
  const auto is_there = [](const std::optional<std::size_t>& column) { return column.has_value(); };
  const auto stored_flags = std::ssize(stored.columns) - stored.results - 1;  // the first column is the run's number
  if (std::ranges::count_if(columns.of_flag, is_there) != stored_flags)
    return cat("the runs of 'eonsim ", stored.command, "' there have settings that these do not");
  if (stored.settings.contains("variations")) return "its rows do not show all that was varied";
  if (!std::ranges::all_of(std::span(columns.of_result).first(plan_.fixed_results()), is_there))
    return cat("eonsim ", stored.version, " did not store all results");
  if (may_need_correcting(stored) || stored.rules_by_sample)
    return "an earlier eonsim made its runs, with settings or inputs whose results may since have been corrected";
  return "";
}

void ReusableRuns::add_study(const std::string& folder, const Manifest& stored, Columns columns) {
  const ChecksumOfPath inputs = keyed_by_cell(stored.inputs);
  const std::vector<std::string> implied = plan_.implied_texts();
  RowReader reader(folder, stored);
  for (StoredRow row; reader.next(row);) {
    std::vector<std::string> cells = implied;
    bool is_barred = false;
    for (std::size_t k = 0; k < flags_.size(); ++k) {
      if (const std::optional<std::size_t> column = columns.of_flag[k]) cells[k] = reader.cells()[*column];
      is_barred |= !spec_.barred.empty() && spec_.barred.contains({folder, flags_[k].name, cells[k]});
    }
    if (is_barred) continue;
    const std::vector<std::string> own = identity(std::move(cells), inputs);
    if (first_identity_.empty()) first_identity_ = own;
    const StoredRun run = {.study = columns_of_study_.size(), .first_result = results_.size()};
    if (run_of_digest_.emplace(digest_of(own), run).second)
      results_.insert(results_.end(), row.results.begin(), row.results.end());
  }
  columns_of_study_.push_back(std::move(columns));
}

// An input counts by its content, wherever it lies. Its name counts too, as that may choose a sheet or a format.
std::vector<std::string> ReusableRuns::identity(std::vector<std::string> cells, const ChecksumOfPath& inputs) const {
  for (std::size_t k = 0; k < flags_.size(); ++k) {
    if (flags_[k].kind != FlagKind::kFile || !inputs.contains(cells[k])) continue;
    cells[k] = cat(std::filesystem::path(cells[k]).filename().string(), '\n', inputs.at(cells[k]));
  }
  return cells;
}

std::vector<std::string> ReusableRuns::identity_of(const Task& task) const {
  std::vector<std::string> cells = plan_.texts(task);
  std::ranges::transform(cells, cells.begin(), as_cell);
  return identity(std::move(cells), own_inputs_);
}

ReusableRuns::Digest ReusableRuns::digest_of(const std::vector<std::string>& identity) {
  const std::string all = join(identity, "\r");  // no cell holds this
  return {crc64(all), std::hash<std::string>()(all)};
}

std::optional<Results> ReusableRuns::find(const Task& task) const {
  const auto found = run_of_digest_.find(digest_of(identity_of(task)));
  if (found == run_of_digest_.end()) return std::nullopt;
  const auto& [study, first_result] = found->second;
  const Columns& columns = columns_of_study_[study];
  Results results = plan_.implied_results(task);
  for (std::size_t k = 0; k < columns.of_result.size(); ++k) {
    if (const std::optional<std::size_t> column = columns.of_result[k]) results[k] = results_[first_result + *column];
  }
  return results;
}

std::vector<FinishedRun> ReusableRuns::take(std::vector<Task>& tasks) {
  asked_ += tasks.size();
  std::vector<FinishedRun> found;
  std::erase_if(tasks, [&](const Task& task) {
    const std::optional<Results> results = find(task);
    if (results) found.push_back({.task = task, .results = *results});
    return results.has_value();
  });
  taken_ += found.size();
  return found;
}

std::uint64_t ReusableRuns::count(Shard shard) const {
  std::uint64_t stored = 0;
  for (std::uint64_t group = shard.number - 1; group < plan_.groups(); group += shard.count)
    stored +=
        std::ranges::count_if(plan_.tasks_of_group(group), [&](const Task& task) { return find(task).has_value(); });
  return stored;
}

void ReusableRuns::report(const std::string& own_folder) const {
  if (asked_ == 0) return;
  const std::string differing = taken_ == 0 ? difference(plan_.task(0)) : "";
  notices_.give(cat("--reuse: took ", taken_.load(), " of the ", asked_.load(), " runs",
                    own_folder.empty() ? "" : cat(" that ", own_folder, " lacked"), " from ", spec_.folder,
                    differing.empty() ? "" : "; the first runs differ in " + differing));
}

// The flags that set the task apart from the first stored run, if there is one.
std::string ReusableRuns::difference(const Task& task) const {
  if (first_identity_.empty()) return "";
  const std::vector<std::string> own = identity_of(task);
  std::vector<std::string> names;
  for (std::size_t k = 0; k < flags_.size(); ++k) {
    if (own[k] != first_identity_[k]) names.push_back("--" + flags_[k].name);
  }
  return join(names, ", ");
}

}  // namespace eonsim
