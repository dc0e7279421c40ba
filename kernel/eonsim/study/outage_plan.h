// Fails each link, node or DC of a network in turn, under each policy and on each seed. A run measures the share of the
// traffic that is lost while its one failure lasts. All failures of a policy and a seed are forks of one history.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/study/flow_grid.h"
#include "eonsim/study/study.h"

namespace eonsim {

enum class OutageKind : std::uint8_t { kLink, kNode, kDc };

inline WordList outage_kind_words() { return {"link", "node", "dc"}; }

// The iterations start … start + duration − 1.
struct OutageWindow {
  int start;
  int duration;
};

struct NamedOutage {
  std::string name;
  Outage outage;
};

// A setting is a policy and a failure. Runs go by policy, then by seed, then by failure.
class OutagePlan final : public StorablePlan {
 public:
  // The grid varies only the policy and the seed, and must outlive the plan. `world` is that of any of its runs.
  OutagePlan(const FlowGrid& grid, const FlowWorld& world, OutageKind kind, OutageWindow window);

  const std::vector<NamedOutage>& failures() const { return failures_; }

  std::uint64_t settings() const override { return grid_.settings() * failures_.size(); }
  std::uint64_t seeds() const override { return grid_.seeds(); }
  std::uint64_t groups() const override { return grid_.runs(); }
  Range group(std::uint64_t number) const override {
    return {.first = number * failures_.size(), .count = failures_.size()};
  }
  RunIndex place(std::uint64_t run) const override;
  void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const override;

  Flags description() const override;
  std::vector<std::string> input_files() const override { return grid_.input_files(); }
  std::vector<FlagHelp> flags() const override;
  std::vector<std::string> texts(const Task& task) const override;
  std::vector<std::string> result_names() const override { return {"outage_unserved"}; }
  void check(const Setup& setup) const override { grid_.check(setup); }

 private:
  Task task_in_grid(const Task& task) const;

  const FlowGrid& grid_;
  OutageKind kind_;
  OutageWindow window_;
  std::vector<NamedOutage> failures_;
};

// Each failure's loss under one policy, and the mean loss over all failures.
struct OutageLosses {
  std::vector<Estimate> of_failure;
  Estimate mean;
};

// The share of the traffic that one policy of the grid loses in the window if nothing fails, as a mean over the seeds.
double loss_without_failure(const Setup& setup, const FlowGrid& grid, std::uint64_t policy, OutageWindow window);

// One for each policy. A shard, and a rank other than 0, gets none.
//
// The runs are stored below the context's folder, in runs/outages-KIND-CHECKSUM. So one folder can take studies with
// other settings, and those of other commands.
std::vector<OutageLosses> run_outages(const OutagePlan& plan, ExecutionContext execution);

}  // namespace eonsim
