#include "eonsim/study/dispatch.h"

#include <absl/strings/str_replace.h>

#include <algorithm>
#include <atomic>
#include <cstring>
#include <thread>
#include <utility>

#include "eonsim/study/histories.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

enum Tag : std::uint8_t { kWant, kWork, kRows, kDone, kManifest };

template <class Item>
std::string pack(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <class Item>
std::vector<Item> unpack(const std::string& bytes) {
  std::vector<Item> items(bytes.size() / sizeof(Item));
  if (!items.empty()) std::memcpy(items.data(), bytes.data(), bytes.size());
  return items;
}

// MPI's own waiting spins, on a core that has runs to compute. This sleeps, for longer as the silence grows.
std::optional<Cluster::Message> receive(Cluster& cluster, const std::stop_token& stop = {}) {
  for (const Stopwatch silence; !stop.stop_requested();) {
    if (auto message = cluster.poll()) return message;
    std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(silence.seconds() / 8, 50e-6, 2e-3)));
  }
  return std::nullopt;
}

void compute_group(const Inputs& inputs, const Grid& grid, const std::vector<std::uint64_t>& runs,
                   const Workload& work) {
  std::vector<Scenario> scenarios;
  scenarios.reserve(runs.size());
  for (const std::uint64_t run : runs) scenarios.push_back(grid.scenario(grid.place(run)));
  const auto report = [&](const Finished& results) {
    std::vector<Row> rows;
    for (const auto& [position, metrics] : results) rows.push_back({runs[position], metrics});
    work.accept(rows);
  };
  if (!grid.spec().alone) {
    run_together(inputs, scenarios, report);
    return;
  }
  for (std::size_t k = 0; k < runs.size(); ++k) {
    LoneRun run = inputs.lone_run(scenarios[k]);
    with_threads(1, [&] { run.advance(); });
    report({{k, run.metrics()}});
  }
}

}  // namespace

void compute_here(const Inputs& inputs, const Grid& grid, const Workload& work) {
  parallel_drain([&]() -> std::function<void()> {
    std::vector<std::uint64_t> runs = work.next();
    if (runs.empty()) return nullptr;
    return [&, runs = std::move(runs)] { compute_group(inputs, grid, runs, work); };
  });
}

void agree(Cluster& cluster, Manifest manifest, const std::string& folder) {
  manifest.settings["out"] = folder;
  if (cluster.rank() > 0) return cluster.send(0, kManifest, manifest.json());
  for (int heard = 1; heard < cluster.size(); ++heard) {
    const Cluster::Message message = *receive(cluster);
    const Manifest theirs = message.tag == kManifest ? Manifest::parse(message.bytes, cat("rank ", message.from))
                                                     : Manifest{.version = "1.0"};
    const std::string difference = theirs.version != manifest.version
                                       ? cat("by eonsim ", theirs.version, ", not ", manifest.version)
                                       : absl::StrReplaceAll(manifest.difference(theirs, "is there", "on rank 0"),
                                                             {{"has changed", "differs from rank 0's"}});
    if (difference.empty()) continue;
    refuse("rank ", message.from, " was started ", difference,
           ". The ranks of a job share one study; to run independent tasks under one launcher, give each --no-mpi");
  }
}

void compute_as_leader(const Inputs& inputs, const Grid& grid, const Workload& work, Cluster& cluster) {
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, kWork, pack<std::uint64_t>(work.next()));
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
  std::jthread server([&](const std::stop_token& stop) {
    try {
      for (int helpers = cluster.size() - 1; helpers > 0;) {
        const auto message = receive(cluster, stop);
        if (!message) return;
        if (message->tag == kWant) cluster.send(message->from, kWork, pack<std::uint64_t>(work.next()));
        if (message->tag == kRows) work.accept(unpack<Row>(message->bytes));
        if (message->tag == kDone) --helpers;
      }
    } catch (...) {
      failure = std::current_exception();
      failed = true;
    }
  });
  compute_here(inputs, grid, {[&] { return failed ? std::vector<std::uint64_t>() : work.next(); }, work.accept});
  server.join();
  if (failure) std::rethrow_exception(failure);
}

void compute_as_helper(const Inputs& inputs, const Grid& grid, Cluster& cluster) {
  bool dealt = true;
  const auto ask = [&] {
    if (!std::exchange(dealt, false)) cluster.send(0, kWant, {});
    return unpack<std::uint64_t>(receive(cluster)->bytes);
  };
  compute_here(inputs, grid, {ask, [&](std::span<const Row> rows) { cluster.send(0, kRows, pack(rows)); }});
  cluster.send(0, kDone, {});
}

}  // namespace eonsim
