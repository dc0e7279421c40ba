// Decides, round by round, which runs one setting still needs under a stopping rule. The decisions depend on results
// alone, so a resumed study repeats them. Every load that a search tries is run on the same seeds.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "eonsim/study/load_search.h"
#include "eonsim/study/stopping_rule.h"
#include "eonsim/study/summary.h"

namespace eonsim {

// Whether the half-width of the blocking's interval is at most this share of its mean, on enough runs to trust that.
bool is_precise(const RequestSummary& point, double precision);

class SequentialSampling {
 public:
  // The grid and the rule must outlive it.
  SequentialSampling(const RequestGrid& grid, std::uint64_t setting, const StoppingRule& stopping);

  // Appends nothing once the rule is met. The runs must be added to point() before the next call.
  void append_next_tasks(std::vector<Task>& tasks);
  // The runs at the load that is being tried, and in the end the setting's result.
  RequestSummary& point() { return point_; }

 private:
  void advance_search();

  const RequestGrid* grid_;
  const StoppingRule* stopping_;
  std::uint64_t setting_;
  std::int64_t seeds_;  // the least that each load gets
  RequestSummary point_;
  std::optional<LoadSearch> search_;
  std::map<double, RequestSummary> point_of_load_;
  bool has_found_load_ = false;
};

}  // namespace eonsim
