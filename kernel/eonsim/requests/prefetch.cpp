// A vector of learning environments takes one step of each of many runs in turn, and finds none of their data in the
// cache. So it asks for a run's data several runs ahead. An address can be read only once the data that holds it has
// come, which is why this goes in stages: the run itself, then the next request, then those that leave before it.
#include <cstddef>

#include "eonsim/requests/request_run.h"

namespace eonsim {
namespace {

void prefetch_bytes(const void* start, std::size_t bytes) {
  for (std::size_t offset = 0; offset < bytes; offset += kVectorBytes)
    __builtin_prefetch(static_cast<const char*>(start) + offset);
}

}  // namespace

void RequestRun::prefetch(int stage) const {
  if (stage == 0) {
    const auto before_spectrum = reinterpret_cast<const char*>(&spectrum()) - reinterpret_cast<const char*>(this);
    prefetch_bytes(this, before_spectrum + Spectrum::kHotBytes);
    return;
  }
  const ConnectionTable& connections = plane_.connections();
  const int following = position() + 1;
  if (following >= arrivals_.size()) return;
  if (stage == 1) {
    __builtin_prefetch(&arrivals_.pairs[following]);
    __builtin_prefetch(&arrivals_.demand_of[following]);
    __builtin_prefetch(&calendar_.first_leaving[following]);
    __builtin_prefetch(&connections[connections.next_slot()]);
    return;
  }
  // Each further stage goes one step down the list of departures. That ends in kNoSlot, which leads to itself.
  Slot leaving = calendar_.first_leaving[following];
  for (int earlier_stage = 2; earlier_stage < stage; ++earlier_stage) leaving = calendar_.next_leaving[leaving];
  __builtin_prefetch(&connections[leaving]);
  __builtin_prefetch(&calendar_.next_leaving[leaving]);
  if (stage < kPrefetchStages - 1) return;
  // A step reads only a few rows of a larger spectrum, so fetching all of it would not pay.
  constexpr std::size_t kMostSpectrumBytes = 8192;
  const Plane plane = spectrum().plane();
  const std::size_t bytes = sizeof(std::uint64_t) * spectrum().links() * plane.stride;
  if (bytes <= kMostSpectrumBytes) prefetch_bytes(plane.bits, bytes);
}

}  // namespace eonsim
