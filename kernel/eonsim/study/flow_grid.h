// A grid of the paper's model. Its runs are numbered so that those that can share a history lie together.
#pragma once

#include <string>
#include <vector>

#include "eonsim/study/grid.h"

namespace eonsim {

// A world is a combination of the settings that are not about relocation, and a variant is one of those that are.
// Runs go by world, then chunk of variants, then seed, then variant. Those of one chunk and seed form a group,
// which shares histories.
class FlowGrid final : public GridOf<Scenario, Metrics> {
 public:
  explicit FlowGrid(const GridSpec& spec);

  std::uint64_t settings() const override { return worlds_ * variants_; }
  std::uint64_t groups() const override { return worlds_ * chunks_ * seeds(); }
  Range group(std::uint64_t number) const override;
  RunIndex place(std::uint64_t run) const override;
  Scenario scenario(RunIndex place) const override;
  Flags description() const override;
  void check(const Setup& setup) const override;
  void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const override;

 private:
  // The dimensions that count under one policy or allocator.
  struct Branch {
    std::string name;
    Product product;
    std::uint64_t size;
  };

  Product product(std::initializer_list<std::string_view> names) const;
  void plan_worlds();
  void plan_variants();
  Range chunk(std::uint64_t number) const;
  Metrics run_alone(const Setup& setup, const Scenario& scenario, const Reporter& report) const;
  static const Branch& apply_branch(const std::vector<Branch>& branches, std::uint64_t index, Scenario& scenario);

  Product world_product_;
  std::vector<Branch> allocators_;
  std::vector<Branch> policies_;     // without "none"
  std::uint64_t per_allocator_ = 0;  // the sizes of all allocators' branches, summed
  std::uint64_t per_alpha_ = 0;      // the variants for each value of α: the sizes of all policies' branches, summed
  std::uint64_t with_none_ = 0;      // 1 if variant 0 is "none"
  std::uint64_t worlds_ = 1;
  std::uint64_t variants_ = 0;
  std::uint64_t chunk_size_ = 1;
  std::uint64_t chunks_ = 1;
};

}  // namespace eonsim
