// A grid of the request model. Its runs share no work, so each is a group of its own.
#pragma once

#include "eonsim/requests/request_profile.h"
#include "eonsim/study/grid.h"

namespace eonsim {

// Runs go by block of seeds, then by setting, then by seed.
class RequestGrid final : public GridOf<PoissonScenario, PoissonMetrics> {
 public:
  static constexpr std::uint64_t kSeedsPerBlock = 10'000;

  explicit RequestGrid(const GridSpec& spec);

  std::uint64_t settings() const override { return settings_; }
  std::uint64_t groups() const override { return runs(); }
  Range group(std::uint64_t number) const override { return {.first = number, .count = 1}; }
  RunIndex place(std::uint64_t run) const override;
  PoissonScenario scenario(RunIndex place) const override {
    return scenario_of({.setting = place.setting, .seed = place.seed});
  }
  PoissonScenario scenario_of(const Task& task) const override;
  Flags description() const override;
  void check(const Setup& setup) const override;
  void compute(const Setup& setup, std::span<const Task> tasks, const Reporter& report) const override;

 private:
  Product product_;
  std::uint64_t settings_;
};

// Makes one run. `worked`, if given, hears now and then what share of it has been done since the last call.
PoissonMetrics run_to_end(const Setup& setup, const PoissonScenario& scenario,
                          const std::function<void(double)>& worked, RequestProfile* profile = nullptr);

}  // namespace eonsim
