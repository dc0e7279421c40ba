// The runs that other folders already have, for --reuse. A run is known by all its settings and the content of its
// input files, and not by its number, so it is found whatever grid it was a part of.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/study/manifest.h"
#include "eonsim/study/plan.h"

namespace eonsim {

struct ReuseSpec {
  std::string folder = {};  // empty if nothing is reused; the studies in folders below it count too
  // Flags and values whose runs are not taken, such as an algorithm that has changed under the same name.
  std::set<std::pair<std::string, std::string>> barred = {};
};

// Safe on many threads, once it is made.
class ReusableRuns {
 public:
  // The plan must have been checked, and must outlive this. A study whose runs cannot serve gets a notice.
  ReusableRuns(const StorablePlan& plan, const Setup& setup, ReuseSpec spec);

  std::optional<Results> find(const Task& task) const;
  // In words, what sets the task apart from the first stored run. It is empty if there is none.
  std::string difference(const Task& task) const;

 private:
  // Two independent hashes of a run's settings, which take a tenth of their memory.
  using Digest = std::pair<std::uint64_t, std::size_t>;
  using ChecksumOfPath = std::map<std::string, std::string>;

  // Where a study has each of the plan's flags and results, if it has them.
  struct Columns {
    std::vector<std::optional<std::size_t>> of_flag;    // among the row's cells
    std::vector<std::optional<std::size_t>> of_result;  // among the row's results
  };

  struct StoredRun {
    std::size_t study;
    std::size_t first_result;  // in `results_`
  };

  Columns columns_in(const Manifest& stored) const;
  std::string obstacle(const Manifest& stored, const Columns& columns) const;
  void add_study(const std::string& folder, const Manifest& stored, Columns columns);
  std::vector<std::string> identity(std::vector<std::string> cells, const ChecksumOfPath& inputs) const;
  std::vector<std::string> identity_of(const Task& task) const;
  static Digest digest_of(const std::vector<std::string>& identity);

  const StorablePlan& plan_;
  ReuseSpec spec_;
  std::vector<FlagHelp> flags_;
  ChecksumOfPath own_inputs_;
  std::vector<Columns> columns_of_study_;
  absl::flat_hash_map<Digest, StoredRun> run_of_digest_;
  std::vector<double> results_;
  std::vector<std::string> first_identity_;
};

}  // namespace eonsim
