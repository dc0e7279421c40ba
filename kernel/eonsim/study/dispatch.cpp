// Threads and ranks take a new group whenever they are free, since groups differ in length. Tasks and results travel
// between ranks as their raw bytes.
#include "eonsim/study/dispatch.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <thread>
#include <utility>

#include "eonsim/support/parallel.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

enum Tag : std::uint8_t {
  kWant,       // a helper asks for another group
  kWork,       // the leader sends a group's tasks, or none if all are handed out
  kRows,       // a helper sends finished runs
  kDone,       // a helper has finished its part of a round
  kManifest,   // a helper says which study it was started for
  kDismissal,  // the leader has no further round
};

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
  constexpr double kShortestSleepSeconds = 50e-6;
  constexpr double kLongestSleepSeconds = 2e-3;
  constexpr double kSleepPerSilence = 1.0 / 8;
  const Stopwatch silence;
  while (!stop.stop_requested()) {
    if (auto message = cluster.poll()) return message;
    const double seconds =
        std::clamp(silence.seconds() * kSleepPerSilence, kShortestSleepSeconds, kLongestSleepSeconds);
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
  }
  return std::nullopt;
}

void compute_group(const Setup& setup, const Plan& plan, std::span<const Task> tasks, const Reporter& report) {
  try {
    plan.compute(setup, tasks, report);
  } catch (const RunFailure& failure) {
    failure.rethrow_after(plan.failure_prefix(tasks[failure.position()]));
  }
}

// Answers the helpers until all have finished the round.
void serve_helpers(Cluster& cluster, const Workload& work, const std::stop_token& stop) {
  int busy_helpers = cluster.size() - 1;
  while (busy_helpers > 0) {
    const auto message = receive(cluster, stop);
    if (!message) return;
    if (message->tag == kWant) cluster.send(message->from, kWork, pack<Task>(work.next()));
    if (message->tag == kRows) work.report.done(unpack<FinishedRun>(message->bytes));
    if (message->tag == kDone) --busy_helpers;
  }
}

}  // namespace

void compute_here(const Setup& setup, const Plan& plan, const Workload& work) {
  if (work.one_at_a_time) {
    for (std::vector<Task> tasks = work.next(); !tasks.empty(); tasks = work.next())
      compute_group(setup, plan, tasks, work.report);
    return;
  }
  parallel_drain([&]() -> std::function<void()> {
    std::vector<Task> tasks = work.next();
    if (tasks.empty()) return nullptr;
    return [&, tasks = std::move(tasks)] { compute_group(setup, plan, tasks, work.report); };
  });
}

void agree(Cluster& cluster, Manifest manifest, const std::string& folder) {
  manifest.settings["out"] = folder;
  if (cluster.rank() > 0) {
    cluster.send(0, kManifest, manifest.json());
    return;
  }
  for (int heard = 1; heard < cluster.size(); ++heard) {
    const Cluster::Message message = *receive(cluster);
    // A rank of release 1.0 sends no manifest.
    const Manifest theirs = message.tag == kManifest ? Manifest::parse(message.bytes, cat("rank ", message.from))
                                                     : Manifest{.version = "1.0"};
    const Manifest::Wording wording = {
        .theirs = "is there", .ours = "on rank 0", .other_file = "differs from rank 0's"};
    const std::string difference = theirs.version != manifest.version
                                       ? cat("by eonsim ", theirs.version, ", not ", manifest.version)
                                       : manifest.difference(theirs, wording);
    if (difference.empty()) continue;
    refuse("rank ", message.from, " was started ", difference,
           ". The ranks of a job share one study; to run independent tasks under one launcher, give each --no-mpi");
  }
}

void compute_as_leader(const Setup& setup, const Plan& plan, const Workload& work, Cluster& cluster) {
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, kWork, pack<Task>(work.next()));
  // Its own first group is set aside too, or a quick helper might take all the others.
  const std::vector<Task> own_first = work.next();
  std::atomic<bool> has_begun = false;
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
  std::jthread server([&](const std::stop_token& stop) {
    try {
      serve_helpers(cluster, work, stop);
    } catch (...) {
      failure = std::current_exception();
      failed = true;
    }
  });
  const auto next_unless_failed = [&] {
    if (!has_begun.exchange(true)) return std::vector(own_first);
    return failed ? std::vector<Task>() : work.next();
  };
  compute_here(setup, plan, {.next = next_unless_failed, .report = work.report});
  server.join();
  if (failure) std::rethrow_exception(failure);
}

void compute_as_helper(const Setup& setup, const Plan& plan, Cluster& cluster) {
  for (;;) {
    const Cluster::Message dealt = *receive(cluster);
    if (dealt.tag == kDismissal) return;
    bool first = true;
    const auto ask = [&] {
      if (std::exchange(first, false)) return unpack<Task>(dealt.bytes);
      cluster.send(0, kWant, {});
      return unpack<Task>(receive(cluster)->bytes);
    };
    const auto send_rows = [&](std::span<const FinishedRun> rows) { cluster.send(0, kRows, pack(rows)); };
    compute_here(setup, plan, {.next = ask, .report = {.done = send_rows, .worked = {}}});
    cluster.send(0, kDone, {});
  }
}

void dismiss_helpers(Cluster& cluster) {
  for (int rank = 1; rank < cluster.size(); ++rank) cluster.send(rank, kDismissal, {});
}

}  // namespace eonsim
