#pragma once

#include <string>
#include <vector>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/axis.h"
#include "eonsim/settings/columns.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/plan.h"

namespace eonsim {

struct GridSpec {
  Flags flags;  // each may be a list or a range
  int replications = 1;
  TuningTable tuned = {};              // in place of the paper's table; this and the next two are for its model only
  std::vector<Flags> variations = {};  // the whole grid is run under each; these take single values
  // If given, it makes each run of the paper's model by itself, in place of the grid, which would share their work.
  std::function<Metrics(const Scenario&)> make_each = {};
  const Setup* setup = nullptr;  // if given, settings that depend on the network are fitted to it
  WarmUpRule warm_up = WarmUpRule::kSteadyState;
};

// A plan whose settings are all combinations of the flags' values. It never lists them.
template <class Settings, class Result>
class GridOf : public StorablePlan {
 public:
  using Table = std::span<const Setting<Settings>>;

  GridOf(const GridOf&) = delete;
  GridOf& operator=(const GridOf&) = delete;

  // With its defaults filled in.
  virtual Settings scenario(RunIndex place) const = 0;
  virtual Settings scenario_of(const Task& task) const { return scenario({task.setting, task.seed}); }
  Results results_of(const Result& result) const { return to_results<Result>(result, columns_); }
  Result result_of(const Results& results) const { return from_results<Result>(results, columns_); }

  const GridSpec& spec() const { return spec_; }
  std::span<const Column<Result>> columns() const { return columns_; }
  Table table() const { return table_; }
  // The flags that take several values, the seed aside, with those of one setting.
  Flags varied(const Settings& scenario) const;
  // For those of the user's flags that no setting of the grid uses.
  std::vector<std::string> notices_of_idle(const Flags& given) const;

  std::uint64_t seeds() const override { return seeds_; }
  std::vector<std::string> input_files() const override;
  std::vector<FlagHelp> flags() const override { return {table_.begin(), table_.end()}; }
  std::vector<std::string> texts(const Task& task) const override;
  std::vector<std::string> result_names() const override;
  bool has_old_warm_up() const override { return spec_.warm_up == WarmUpRule::kRelease11; }
  bool is_redefined(const Setup& setup, const Task& task) const override;

 protected:
  struct Dimension {
    const Setting<Settings>* setting;
    Axis axis;
  };
  using Product = std::vector<const Dimension*>;

  // `flags` are the spec's, as the model completes them.
  GridOf(GridSpec spec, Flags flags, Table table, std::span<const Column<Result>> columns);

  const Dimension* find(std::string_view name) const;
  // Both refuse to pass the limit on runs.
  std::uint64_t times(std::uint64_t a, std::uint64_t b) const;
  std::uint64_t size_of(const Product& product) const;
  static void apply(const Product& product, std::uint64_t index, Settings& scenario);
  // Past the grid's own seeds come those after its highest.
  std::uint64_t seed(std::uint64_t number) const;
  // The flags that were given, and the others as they are in `first`.
  Flags describe(const Settings& first) const;
  // Indices of a product that take each flag to its extremes; all of them, if they are few.
  std::vector<std::uint64_t> probes(const Product& product) const;

  std::vector<Dimension> dimensions_;

 private:
  GridSpec spec_;
  Table table_;
  std::vector<Column<Result>> columns_;
  std::uint64_t seeds_ = 1;
  std::uint64_t highest_seed_ = 0;
};

}  // namespace eonsim
