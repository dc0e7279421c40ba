#pragma once

#include <map>
#include <string>
#include <vector>

#include "eonsim/flows/relocation/catalogue.h"
#include "eonsim/scenario.h"
#include "eonsim/settings/axis.h"
#include "eonsim/study/inputs.h"

namespace eonsim {

// Scenario flags without their dashes, and their text.
using Flags = std::map<std::string, std::string>;

struct GridSpec {
  Flags flags;  // each may be a list or a range
  int replications = 1;
  TuningTable tuned = {};              // in place of the paper's table
  std::vector<Flags> variations = {};  // the whole grid is run under each; these take single values
  bool alone = false;                  // share nothing between runs, so that their times mean something
  const Inputs* inputs = nullptr;      // if given, settings that depend on the network are fitted to it
};

// Numbers the runs of a grid, without ever listing them. Stored results rely on this numbering (docs/sweeps.md).
//
// A world is a combination of the settings that are not about relocation, and a variant is one of those that are.
// Runs go by world, then chunk of variants, then seed, then variant. Those of one chunk and seed form a group,
// which shares histories and is the unit of work for threads, ranks and shards.
class Grid {
 public:
  struct Range {
    std::uint64_t first;
    std::uint64_t count;
  };
  struct Place {
    std::uint64_t setting;  // counts worlds and variants
    std::uint64_t seed;     // from 0
    std::uint64_t group = 0;
  };

  explicit Grid(GridSpec spec);

  std::uint64_t runs() const { return settings() * seeds_; }
  std::uint64_t settings() const { return worlds_ * variants_; }
  std::uint64_t seeds() const { return seeds_; }
  std::uint64_t groups() const { return worlds_ * chunks_ * seeds_; }
  Range group(std::uint64_t number) const;
  Place place(std::uint64_t run) const;
  // With its defaults filled in.
  Scenario scenario(Place place) const;

  const GridSpec& spec() const { return spec_; }
  // Every setting in its usual spelling, to tell one grid from another.
  Flags description() const;
  std::vector<std::string> input_files() const;
  // Scenarios that take each flag to its extremes, to find bad input before any work is done.
  std::vector<Scenario> probes() const;

 private:
  struct Dimension {
    const Setting<Scenario>* setting;
    Axis axis;
  };
  using Product = std::vector<const Dimension*>;
  // The dimensions that count under one policy or allocator.
  struct Branch {
    std::string name;
    Product product;
    std::uint64_t size;
  };

  const Dimension* find(std::string_view name) const;
  Product product(std::initializer_list<std::string_view> names) const;
  std::uint64_t size_of(const Product& product) const;
  std::uint64_t times(std::uint64_t a, std::uint64_t b) const;
  Scenario completed(Scenario scenario) const;
  void plan_worlds();
  void plan_variants();
  void plan_seeds();
  Range chunk(std::uint64_t number) const;
  static void apply(const Product& product, std::uint64_t index, Scenario& scenario);
  static const Branch& apply(const std::vector<Branch>& branches, std::uint64_t index, Scenario& scenario);

  GridSpec spec_;
  std::vector<Dimension> dimensions_;
  Product world_product_;
  std::vector<Branch> allocators_;
  std::vector<Branch> policies_;     // without "none"
  std::uint64_t per_allocator_ = 0;  // sums over those branches
  std::uint64_t per_alpha_ = 0;
  std::uint64_t with_none_ = 0;  // 1 if variant 0 is "none"
  std::uint64_t worlds_ = 1;
  std::uint64_t variants_ = 0;
  std::uint64_t seeds_ = 1;
  std::uint64_t chunk_size_ = 1;
  std::uint64_t chunks_ = 1;
};

}  // namespace eonsim
