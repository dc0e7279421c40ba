// What the grids of both models share. A grid holds one axis of values for each flag, and works out a setting from its
// number, so even a billion runs take little memory.
#pragma once

#include <string>
#include <vector>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/settings/axis.h"
#include "eonsim/settings/columns.h"
#include "eonsim/settings/settings.h"
#include "eonsim/study/plan.h"

namespace eonsim {

class FlowRun;
class Profiles;

struct GridSpec {
  Flags flags;  // each may be a list or a range
  int replications = 1;
  // For the paper's model: the tuned values to use in place of the paper's table.
  TuningTable tuned = {};
  // For the paper's model: the whole grid is run under each of these sets of flags, which take single values.
  std::vector<Flags> variations = {};
  // If given, the runs of the paper's model share no work, and this plays each of them to its end.
  std::function<void(FlowRun&)> play_each = {};
  const Setup* setup = nullptr;  // if given, settings that depend on the network are fitted to it
  WarmUpRule warm_up = WarmUpRule::kSteadyState;
  Profiles* profiles = nullptr;  // if given, each run is made alone, and adds to its setting's profile
};

// A plan whose settings are all combinations of the flags' values. It never lists them.
template <class Settings, class Result>
class GridOf : public StorablePlan {
 public:
  using Table = std::span<const Setting<Settings>>;

  GridOf(const GridOf&) = delete;
  GridOf& operator=(const GridOf&) = delete;

  // The scenario has its defaults filled in.
  virtual Settings scenario(RunIndex place) const = 0;
  virtual Settings scenario_of(const Task& task) const {
    return scenario({.setting = task.setting, .seed = task.seed});
  }
  Results results_of(const Result& result) const { return to_results<Result>(result, columns_); }
  Result result_of(const Results& results) const { return from_results<Result>(results, columns_); }

  const GridSpec& spec() const { return spec_; }
  std::span<const Column<Result>> columns() const { return columns_; }
  bool has_column(double Result::* metric) const {
    return std::ranges::contains(columns_, metric, &Column<Result>::value);
  }
  Table table() const { return table_; }
  // The flags that take several values, the seed aside, each with its value in this scenario.
  Flags varied(const Settings& scenario) const;
  // A notice for each of the user's flags that no setting of the grid uses.
  std::vector<std::string> notices_of_idle(const Flags& given) const;

  std::uint64_t seeds() const override { return seeds_; }
  std::vector<std::string> input_files() const override;
  std::vector<FlagHelp> flags() const override { return {table_.begin(), table_.end()}; }
  std::vector<std::string> texts(const Task& task) const override { return texts_of(scenario_of(task)); }
  std::vector<std::string> result_names() const override;
  std::vector<std::string> implied_texts() const override { return texts_of({}); }
  Results implied_results(const Task& task) const override {
    return results_of(for_table(Result(), scenario_of(task)));
  }
  std::size_t fixed_results() const override { return std::ranges::count(columns_, nullptr, &Column<Result>::flags); }
  bool is_profiled() const override { return spec_.profiles != nullptr; }
  bool has_old_warm_up() const override { return spec_.warm_up == WarmUpRule::kRelease11; }
  bool is_redefined(const Setup& setup, const Task& task) const override;

 protected:
  struct Dimension {
    const Setting<Settings>* setting;
    Axis axis;
  };
  // All combinations of these dimensions' values. In their numbering, the last dimension changes fastest.
  using Product = std::vector<const Dimension*>;

  // `flags` are the spec's, as the model completes them.
  GridOf(GridSpec spec, Flags flags, Table table, std::span<const Column<Result>> columns);

  const Dimension* find(std::string_view name) const;
  // Returns a · b, and refuses the grid if that passes the limit on runs.
  std::uint64_t times(std::uint64_t a, std::uint64_t b) const;
  // Refuses the grid if the size passes the limit on runs.
  std::uint64_t size_of(const Product& product) const;
  // Gives the scenario the values of the product's combination with this index.
  static void apply(const Product& product, std::uint64_t index, Settings& scenario);
  // Past the grid's own seeds come those after its highest.
  std::uint64_t seed(std::uint64_t number) const;
  // The flags that were given, and the others as they are in `first`.
  Flags describe(const Settings& first) const;
  // Indices of a product that take each flag to its extremes; all of them, if they are few.
  std::vector<std::uint64_t> probes(const Product& product) const;

  std::vector<Dimension> dimensions_;

 private:
  void count_seeds();
  std::vector<std::string> texts_of(const Settings& scenario) const;

  GridSpec spec_;
  Table table_;
  std::vector<Column<Result>> columns_;
  std::uint64_t seeds_ = 1;
  std::uint64_t highest_seed_ = 0;
};

}  // namespace eonsim
