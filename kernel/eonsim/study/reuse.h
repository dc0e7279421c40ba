// The runs that other folders already have, for --reuse. A run is known by all its settings and the content of its
// input files, and not by its number, so it is found whatever grid it was a part of.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <atomic>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "eonsim/study/manifest.h"
#include "eonsim/study/plan.h"
#include "eonsim/study/shards.h"

namespace eonsim {

struct ReuseSpec {
  std::string folder = {};  // empty if nothing is reused; the studies in folders below it count too
  // Each is a study's folder, a flag and a value whose runs are not taken from there, such as an algorithm that has
  // changed under the same name.
  std::set<std::tuple<std::string, std::string, std::string>> barred = {};
};

// The folder itself, if it holds a study, and those below it that do, in order of their names.
std::vector<std::string> studies_in(const std::string& folder);

// Safe on many threads, once it is made.
class ReusableRuns {
 public:
  // The plan must have been checked, and must outlive this. A study whose runs cannot serve gets a notice.
  ReusableRuns(const StorablePlan& plan, const Setup& setup, ReuseSpec spec);

  // Returns the runs that are stored, and leaves the other tasks.
  std::vector<FinishedRun> take(std::vector<Task>& tasks);
  // Says how many were taken. `own_folder` may be empty.
  void report(const std::string& own_folder) const;
  // How many runs of the shard are stored.
  std::uint64_t count(Shard shard) const;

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

  std::optional<Results> find(const Task& task) const;
  std::string difference(const Task& task) const;
  Columns columns_in(const Manifest& stored) const;
  std::string obstacle(const Manifest& stored, const Columns& columns) const;
  void add_study(const std::string& folder, const Manifest& stored, Columns columns);
  std::vector<std::string> identity(std::vector<std::string> cells, const ChecksumOfPath& inputs) const;
  std::vector<std::string> identity_of(const Task& task) const;
  static Digest digest_of(const std::vector<std::string>& identity);

  const StorablePlan& plan_;
  Notices& notices_;
  ReuseSpec spec_;
  std::vector<FlagHelp> flags_;
  ChecksumOfPath own_inputs_;
  std::vector<Columns> columns_of_study_;
  absl::flat_hash_map<Digest, StoredRun> run_of_digest_;
  std::vector<double> results_;
  std::vector<std::string> first_identity_;
  std::atomic<std::uint64_t> asked_ = 0;
  std::atomic<std::uint64_t> taken_ = 0;
};

}  // namespace eonsim
