// Finds the load at which a target share of the requests is blocked. The search only proposes loads and is told their
// blocking, so the runs of many searches can be made together.
#pragma once

#include <cstdint>
#include <optional>

namespace eonsim {

// Few digits are easy to read, and to run again.
double rounded_load(double load);

class LoadSearch {
 public:
  LoadSearch(double target, double first_load) : target_(target), load_(first_load) {}

  // The load to try next; when it is done, the load found, which is one that was tried.
  double load() const { return load_; }
  // Takes the blocking that was measured at load(). Refuses if no load can meet the target.
  void tell(double blocking);
  bool is_done() const { return phase_ == Phase::kDone; }
  // Turns the half-width of the blocking into one of the load, by the curve's slope. Nothing unless that is positive.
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
  Trial low_;   // the lower end of the bracket, and in the end the trial below the load found
  Trial high_;  // the upper end of the bracket, and in the end the trial above the load found
  Trial found_;
};

}  // namespace eonsim
