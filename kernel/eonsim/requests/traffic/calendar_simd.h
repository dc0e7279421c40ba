// Lists who leaves before each request of a batch, so that the request loop needs no queue of events. It is compiled
// for each instruction set (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/traffic/batches.h"
#include "eonsim/simd/lanes.h"

namespace eonsim {
namespace {

// The batch's time is cut into buckets of about two requests, so that a departure's bucket leaves only a few to
// compare it with.
inline void list_departures(const CalendarBatch& shared) {
  const CalendarBatch batch = shared;  // a copy that the stores cannot alias
  const int last_bucket = batch.count / 2 + 1;
  const double start = batch.times[0];
  const double span = batch.times[batch.count - 1] - start;
  constexpr double kLeastSpan = 1e-200;  // keeps the scale finite if all arrive at once
  const double scale = (last_bucket - 1) / (span > kLeastSpan ? span : kLeastSpan);
  const auto find_buckets = [&](const double* times, int count) {
    const auto limit = static_cast<double>(last_bucket);
    for (int k = 0; k < count; ++k) {
      const double place = (times[k] - start) * scale;
      const double above = place > 0 ? place : 0;
      batch.buckets[k] = static_cast<int>(above < limit ? above : limit);
    }
  };

  // Find each bucket's first arrival, which is the number of arrivals in earlier buckets. The running maximum fills
  // in the entries that follow an empty bucket.
  find_buckets(batch.times, batch.count);
  for (int bucket = 0; bucket <= last_bucket + 1; ++bucket) batch.first_of_bucket[bucket] = 0;
  for (int k = 0; k < batch.count; ++k) batch.first_of_bucket[batch.buckets[k] + 1] = k + 1;
  int most = 0;
  for (int bucket = 1; bucket <= last_bucket; ++bucket) {
    most = batch.first_of_bucket[bucket] > most ? batch.first_of_bucket[bucket] : most;
    batch.first_of_bucket[bucket] = most;
  }

  // Put each departure into the list of the first arrival that is not earlier.
  find_buckets(batch.departures, batch.slots);
  for (int k = 1; k < batch.slots; ++k) {
    int due = batch.first_of_bucket[batch.buckets[k]];
    int earlier = 0;
    do {
      // Times rise, so the arrivals that are earlier set the lowest bits: 0b00000111 means three.
      unsigned bits = 0;
      for (int look = 0; look < CalendarBatch::kLooks; look += kLanes<double>)
        bits |= lanes_below(load(batch.times + due + look), Batch<double>(batch.departures[k])) << look;
      earlier = __builtin_ctz(~bits);
      due += earlier;
    } while (earlier == CalendarBatch::kLooks);
    // Even a request that is held for no time leaves after it has come.
    if (due <= k - batch.first_of_batch) due = k - batch.first_of_batch + 1;
    batch.next_leaving[k] = batch.first_leaving[due];
    batch.first_leaving[due] = k;
  }
}

}  // namespace

}  // namespace eonsim
