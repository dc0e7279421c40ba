#pragma once

#include <cstdint>
#include <optional>

namespace eonsim {

// Finds the load at which a given share is blocked, by doubling and then halving the interval that holds it.
class LoadSearch {
 public:
  LoadSearch(double target, double first_load) : target_(target), load_(first_load) {}

  // The load to try next; when it is done, the load found, which is one that was tried.
  double load() const { return load_; }
  // What load() blocked. Refuses if no load can meet the target.
  void tell(double blocking);
  bool is_done() const { return phase_ == Phase::kDone; }
  // What an interval on the blocking makes of the load, by the curve's slope there. Nothing if that is not positive.
  std::optional<double> load_interval(double blocking_ci) const;

 private:
  enum class Phase : std::uint8_t { kNarrowing, kBelow, kAbove, kDone };
  struct Trial {
    double load = 0;
    double blocking = 0;
  };

  void narrow(const Trial& trial);

  double target_;
  double load_;
  Phase phase_ = Phase::kNarrowing;
  Trial low_, high_, found_;
};

}  // namespace eonsim
