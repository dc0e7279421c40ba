// Runs finish in any order. With a folder they are appended as they come, and read back once it is sorted; without one,
// those that come early wait in memory.
#include "eonsim/study/study.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <mutex>

#include "eonsim/formats/text/records.h"
#include "eonsim/setup/conflicts.h"
#include "eonsim/setup/input_files.h"
#include "eonsim/study/corrections.h"
#include "eonsim/study/dispatch.h"
#include "eonsim/study/in_order.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

Results results_in(const StoredRow& row) {
  Results results;
  results.fill(NAN);
  std::ranges::copy(row.results, results.begin());
  return results;
}

}  // namespace

ExecutionContext ExecutionContext::part(const std::string& name) const {
  return {.setup = setup,
          .command = command,
          .folder = folder.empty() ? "" : folder + '/' + name,
          .reuse = reuse,
          .progress = progress,
          .worked = worked};
}

void check_study(const StorablePlan& plan, const ExecutionContext& execution) {
  refuse_conflicts(Features()
                       .add(Feature::kProfile, plan.is_profiled())
                       .add(Feature::kOut, !execution.folder.empty())
                       .add(Feature::kReuse, !execution.reuse.folder.empty())
                       .add(Feature::kMpi, execution.cluster != nullptr));
  std::error_code ignored;
  if (std::filesystem::equivalent(execution.reuse.folder, execution.folder, ignored))
    refuse_flag("reuse", "it names the folder of --out. A folder keeps its settings, so a study grows into a new one");
  plan.check(execution.setup);
}

Study::Study(const StorablePlan& plan, const ExecutionContext& execution, const Flags& further)
    : plan_(plan), execution_(execution) {
  check_study(plan, execution);
  if (is_leader() && !execution.reuse.folder.empty()) reusable_.emplace(plan, execution.setup, execution.reuse);
  if (execution.cluster == nullptr && execution.folder.empty()) return;
  manifest_ = manifest(further);
  if (execution.cluster != nullptr) agree(*execution.cluster, manifest_, execution.folder);
  if (!is_leader()) {
    compute_as_helper(execution.setup, plan, *execution.cluster);
  } else if (!execution.folder.empty()) {
    const auto notify = [&](const std::string& notice) { execution.setup.notices()->give(notice); };
    store_.emplace(execution.folder, manifest_, notify);
    finished_runs_ = store_->count();
    if (!further.empty()) store_->read([&](const StoredRow& row) { stored_results_[row.run] = results_in(row); });
  }
}

Manifest Study::manifest(const Flags& further) {
  const std::vector<std::string> results = plan_.result_names();
  Manifest made = {.command = execution_.command,
                   .settings = plan_.description(),
                   .inputs = execution_.setup.files()->checksums(plan_.input_files()),
                   .columns = {"run"},
                   .results = static_cast<int>(results.size()),
                   .runs = further.empty() ? plan_.runs() : kMaxRuns,
                   .shard = cat(execution_.shard.number, '/', execution_.shard.count),
                   .old_warm_up = plan_.has_old_warm_up()};
  for (const auto& [name, text] : further) made.settings[name] = text;
  const std::vector<FlagHelp> flags = plan_.flags();
  for (std::size_t k = 0; k < flags.size(); ++k) {
    if (!made.settings.contains(flags[k].name)) continue;
    stored_flags_.push_back(k);
    made.columns.push_back(flags[k].column());
  }
  made.columns.insert(made.columns.end(), results.begin(), results.end());
  return made;
}

std::optional<Results> Study::stored_result(std::uint64_t run) const {
  const auto found = stored_results_.find(run);
  return found != stored_results_.end() ? std::optional(found->second) : std::nullopt;
}

void Study::review_older_runs(const std::function<bool(const Consume&)>& play_stored) {
  if (!store_ || !may_need_correcting(store_->manifest())) return;
  OlderRuns older(plan_, execution_.setup);
  const bool is_finished = play_stored([&](const FinishedRun& stored) { older.add(stored); });
  const auto alive = [&] {
    if (execution_.worked) execution_.worked(0);
  };
  const std::string version = store_->manifest().version;
  const std::string whose = cat(execution_.folder, ": its runs are those of ",
                                version != manifest_.version ? "eonsim " + version : "an earlier eonsim");
  if (!older.need_correcting(store_->manifest().results, alive)) {
    if (finished_runs_ > 0)
      execution_.setup.notices()->give(whose + "; some were made again as a check, and came out the same");
    store_->confirm_rules();
    return;
  }
  const std::string corrected = whose + ", and these results have since been corrected (see 'Upgrading' in the manual)";
  if (is_finished) {
    execution_.setup.notices()->give(corrected + ". They are shown as stored; a new folder gets the corrected ones");
    return;
  }
  const std::string aside = store_->set_runs_aside(manifest_);
  stored_results_.clear();
  finished_runs_ = 0;
  execution_.setup.notices()->give(cat(corrected, ". They are kept in ", aside, ", and all runs are made again"));
}

void Study::append_line(std::string& lines, const FinishedRun& done) const {
  const std::vector<std::string> texts = plan_.texts(done.task);
  lines += std::to_string(done.task.run);
  for (const std::size_t k : stored_flags_) lines.append(",").append(csv_text(texts[k]));
  for (const double result : std::span(done.results).first(store_->manifest().results))
    lines.append(",").append(std::isnan(result) ? "" : exact(result));
  lines += '\n';
}

void Study::compute(const std::function<std::vector<Task>()>& next, const Consume& take, std::uint64_t total) {
  std::mutex mutex;
  const auto take_in = [&](std::span<const FinishedRun> all) {
    // The lines are formatted before the lock is taken, so that threads do that in parallel.
    std::string lines;
    std::vector<std::uint64_t> runs;
    if (store_) {
      for (const FinishedRun& done : all) {
        runs.push_back(done.task.run);
        append_line(lines, done);
      }
    }
    const std::lock_guard lock(mutex);
    if (store_) store_->append(runs, lines);
    finished_runs_ += all.size();
    if (execution_.progress) execution_.progress(finished_runs_, total);
    for (const FinishedRun& done : all) take(done);
  };
  const auto next_under_lock = [&] {
    const std::lock_guard lock(mutex);
    return next();
  };
  const auto hand_out = [&] {
    for (;;) {
      std::vector<Task> tasks = next_under_lock();
      if (!reusable_) return tasks;
      const std::vector<FinishedRun> reused = reusable_->take(tasks);
      if (reused.empty()) return tasks;
      take_in(reused);
      if (!tasks.empty()) return tasks;
    }
  };
  if (execution_.progress) execution_.progress(finished_runs_, total);
  const Workload work = {.next = hand_out,
                         .report = {.done = take_in, .worked = execution_.worked},
                         .one_at_a_time = execution_.one_at_a_time || plan_.is_profiled()};
  if (execution_.cluster != nullptr) {
    compute_as_leader(execution_.setup, plan_, work, *execution_.cluster);
  } else {
    compute_here(execution_.setup, plan_, work);
  }
}

void Study::run_all(const Consume& consume) {
  if (!is_leader()) return;
  const Shard shard = execution_.shard;
  const int ranks = execution_.cluster != nullptr ? execution_.cluster->size() : 1;
  note_idle_workers(plan_, shard, ranks, *execution_.setup.notices());
  const auto play_stored = [&](const Consume& take) {
    store_->read([&](const StoredRow& row) { take({.task = plan_.task(row.run), .results = results_in(row)}); });
    return store_->count() == runs_of_shard(plan_, shard);
  };
  review_older_runs(play_stored);
  std::uint64_t group = shard.number - 1;
  const auto next = [&] {
    std::vector<Task> tasks;
    while (tasks.empty() && group < plan_.groups()) {
      tasks = plan_.tasks_of_group(group);
      if (store_) std::erase_if(tasks, [&](const Task& task) { return store_->has(task.run); });
      group += shard.count;
    }
    return tasks;
  };
  InOrder<FinishedRun> order(
      plan_.runs(), [&](std::uint64_t run) { return shard.owns(plan_.place(run).group); }, consume);
  const auto take = [&](const FinishedRun& done) {
    if (!store_) order.push(done.task.run, done);
  };
  compute(next, take, runs_of_shard(plan_, shard));
  finish();
  if (store_) play_stored(consume);
}

std::vector<Results> Study::run_round(std::vector<Task> tasks) {
  const std::uint64_t first = numbered_;
  std::vector<Results> results(tasks.size());
  for (Task& task : tasks) task.run = numbered_++;
  auto task = tasks.begin();
  const auto next = [&] {
    while (task != tasks.end()) {
      const Task current = *task;
      ++task;
      if (!stored_results_.contains(current.run)) return std::vector{current};
      results[current.run - first] = stored_results_.extract(current.run).mapped();
    }
    return std::vector<Task>();
  };
  const auto take = [&](const FinishedRun& done) { results[done.task.run - first] = done.results; };
  compute(next, take, /*total=*/0);
  return results;
}

void Study::finish() {
  if (execution_.cluster != nullptr) dismiss_helpers(*execution_.cluster);
  if (store_) store_->finish();
  if (reusable_) reusable_->report(execution_.folder);
}

}  // namespace eonsim
