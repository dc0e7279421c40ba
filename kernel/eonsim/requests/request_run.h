#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "eonsim/requests/agenda.h"
#include "eonsim/scenario.h"
#include "eonsim/spectrum/spectrum.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

// Throws unless the channel is free and as wide as the request needs.
void check_placement(const Request& request, const Channel& channel);

// A run of the request model. It always stands before a request, with all earlier departures done. A copy is a fork.
class RequestRun {
 public:
  explicit RequestRun(std::shared_ptr<const RequestWorld> world);

  bool finished() const { return arrivals_.size() == 0; }
  // Requests decided so far, the warm-up included.
  std::int64_t number() const { return arrivals_.first_number() + position_; }

  // These need a run that is not finished.
  Request next() const;
  std::optional<Channel> ask_heuristic();
  // Carries the request on this channel, or blocks it. An illegal channel throws, and changes nothing.
  Fate decide(const std::optional<Channel>& channel);
  double holding() const { return arrivals_.holdings[position_]; }
  double size() const { return arrivals_.demands().sizes[arrivals_.demand_of[position_]]; }
  bool counts() const { return number() >= arrivals_.warm_up(); }

  // Lets the heuristic decide so many requests, or all that are left.
  void advance(std::int64_t count = INT64_MAX);

  const RequestWorld& world() const { return *world_; }
  const Spectrum& spectrum() const { return spectrum_; }
  bool by_width() const { return arrivals_.demands().by_width; }
  PoissonMetrics metrics() const;

 private:
  Fate book(const Request& request, const std::optional<Channel>& channel, bool from_outside);
  Fate cause_of_loss(const Request& request, bool may_be_free) const;
  void serve_first_fit(int count);
  void arrive();
  void release(const Stay& stay);
  void release_and_tell();

  std::shared_ptr<const RequestWorld> world_;
  Cloned<StatefulHeuristic> stateful_;
  bool built_in_;  // its channels need no check, and it declines nothing
  Spectrum spectrum_;
  Arrivals arrivals_;
  Agenda agenda_;
  int position_ = 0;  // in the batch
  std::int64_t regenerators_ = 0;
  RequestTally tally_;
  double seconds_ = 0;
  std::vector<std::uint32_t> leaving_;
};

}  // namespace eonsim
