#include "eonsim/study/sweep.h"

#include <map>

#include "eonsim/study/in_order.h"
#include "eonsim/study/store.h"

namespace eonsim {
namespace {

// The one writer: it knows what is left to do, and takes in rows from all threads and ranks.
class Collector {
 public:
  Collector(const Grid& grid, const Venue& venue, const RowFormat<Scenario, Metrics>& format, const Manifest& manifest,
            const std::function<void(const Row&)>& consume)
      : format_(format),
        grid_(grid),
        venue_(venue),
        consume_(consume),
        order_(
            grid.runs(), [&grid, shard = venue.shard](std::uint64_t run) { return shard.owns(grid.place(run).group); },
            consume),
        group_(venue.shard.number - 1),
        total_(runs_of_shard(grid, venue.shard)) {
    if (!venue.folder.empty()) done_ = store_.emplace(venue.folder, manifest, venue.inputs.notifier()).count();
    if (venue_.progress) venue_.progress(done_, total_);
  }

  std::vector<std::uint64_t> next() {
    const std::lock_guard lock(mutex_);
    std::vector<std::uint64_t> runs;
    for (; runs.empty() && group_ < grid_.groups(); group_ += venue_.shard.count) {
      const auto [first, count] = grid_.group(group_);
      for (std::uint64_t run = first; run < first + count; ++run) {
        if (!store_ || !store_->has(run)) runs.push_back(run);
      }
    }
    return runs;
  }

  void accept(std::span<const Row> rows) {
    std::string lines;
    std::vector<std::uint64_t> runs;
    for (const Row& row : store_ ? rows : std::span<const Row>()) {
      runs.push_back(row.run);
      format_.append_line(lines, row.run, grid_.scenario(grid_.place(row.run)), row.metrics);
    }
    const std::lock_guard lock(mutex_);
    done_ += rows.size();
    if (venue_.progress) venue_.progress(done_, total_);
    if (store_) return store_->append(runs, lines);
    for (const Row& row : rows) order_.push(row.run, row);
  }

  void finish() {
    if (!store_) return;
    store_->finish();
    store_->read([&](const StoredRow& row) { consume_({row.run, format_.parse(row)}); });
  }

 private:
  const RowFormat<Scenario, Metrics>& format_;
  const Grid& grid_;
  const Venue& venue_;
  const std::function<void(const Row&)>& consume_;
  std::mutex mutex_;
  std::optional<Store> store_;
  InOrder<Row> order_;
  std::uint64_t group_;
  std::uint64_t total_;
  std::uint64_t done_ = 0;
};

}  // namespace

Venue Venue::part(const std::string& name) const {
  return {
      .inputs = inputs, .command = command, .folder = folder.empty() ? "" : folder + '/' + name, .progress = progress};
}

std::uint64_t runs_of_shard(const Grid& grid, Shard shard) {
  if (shard.count == 1) return grid.runs();
  std::uint64_t runs = 0;
  for (std::uint64_t group = shard.number - 1; group < grid.groups(); group += shard.count)
    runs += grid.group(group).count;
  return runs;
}

void sweep(const Grid& grid, const Venue& venue, const std::function<void(const Row&)>& consume) {
  for (const Scenario& probe : grid.probes()) venue.inputs.check(probe);
  const RowFormat format(scenario_settings(), metric_columns(), grid.description());
  Manifest manifest =
      format.manifest(venue.command, grid.description(), venue.inputs.checksums(grid.input_files()), grid.runs());
  manifest.shard = cat(venue.shard.number, '/', venue.shard.count);
  if (venue.cluster != nullptr) {
    agree(*venue.cluster, manifest, venue.folder);
    if (venue.cluster->rank() > 0) return compute_as_helper(venue.inputs, grid, *venue.cluster);
  }
  Collector collector(grid, venue, format, manifest, consume);
  const Workload work = {[&] { return collector.next(); }, [&](std::span<const Row> rows) { collector.accept(rows); }};
  venue.cluster != nullptr ? compute_as_leader(venue.inputs, grid, work, *venue.cluster)
                           : compute_here(venue.inputs, grid, work);
  collector.finish();
}

void sweep_settings(const Grid& grid, const Venue& venue, const std::function<void(const Outcome&)>& consume) {
  std::map<std::uint64_t, std::vector<Metrics>> open;
  sweep(grid, venue, [&](const Row& row) {
    const std::uint64_t setting = grid.place(row.run).setting;
    std::vector<Metrics>& runs = open[setting];
    runs.push_back(row.metrics);
    if (runs.size() < grid.seeds()) return;
    consume({grid.scenario({setting, 0}), std::move(runs)});
    open.erase(setting);
  });
}

std::vector<Outcome> outcomes_of(const Grid& grid, const Venue& venue) {
  std::vector<Outcome> outcomes;
  sweep_settings(grid, venue, [&](const Outcome& outcome) { outcomes.push_back(outcome); });
  return outcomes;
}

}  // namespace eonsim
