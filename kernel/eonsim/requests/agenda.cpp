#include "eonsim/requests/agenda.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace eonsim {

int Agenda::next_batch_size() const { return static_cast<int>(std::clamp<std::uint32_t>(2 * first_new, 512, 1 << 20)); }

void Agenda::keep_staying() {
  const std::size_t outlasting = first_leaving.size() - 1;
  first_new = 1;
  for (std::size_t k = 1; k < stays.size(); ++k) {
    stays[first_new] = stays[k];
    first_new += static_cast<int>(due_[k] == outlasting) & static_cast<int>(stays[k].width != 0);
  }
}

void Agenda::plan(const Arrivals& batch) {
  keep_staying();
  const int count = batch.size();
  if (count == 0) return;
  stays.resize(first_new + count);
  for (int k = 0; k < count; ++k)
    of_request(k) = {batch.times[k] + batch.holdings[k], batch.first_number() + k, 0, 0, 0, 0};

  // As many buckets of equal time as requests, so that a departure's bucket leaves only a few to compare with.
  constexpr int kLooks = 4;
  const double start = batch.times[0];
  const double scale = count / std::max(batch.times.back() - start, 1e-200);
  const auto bucket = [&](double time) {
    return static_cast<int>(std::clamp((time - start) * scale, 0.0, count + 1.0));
  };
  first_of_bucket_.assign(count + 3, 0);
  for (const double time : batch.times) ++first_of_bucket_[bucket(time) + 1];
  std::partial_sum(first_of_bucket_.begin(), first_of_bucket_.end(), first_of_bucket_.begin());
  times_ = batch.times;
  times_.resize(count + kLooks, HUGE_VAL);

  first_leaving.assign(count + 1, kEnd);
  next_leaving.resize(stays.size());
  due_.resize(stays.size());
  for (std::uint32_t k = 1; k < stays.size(); ++k) {
    const double departure = stays[k].departure;
    const double* near = &times_[first_of_bucket_[bucket(departure)]];
    int earlier = 0;
    for (int look = 0; look < kLooks; ++look) earlier += near[look] < departure ? 1 : 0;
    const double* later =
        earlier < kLooks ? near + earlier : std::lower_bound(near, &std::as_const(times_).back(), departure);
    // Even a request that is held for no time leaves after it has come.
    due_[k] = std::max<std::int64_t>(later - times_.data(), std::int64_t{k} - first_new + 1);
    next_leaving[k] = std::exchange(first_leaving[due_[k]], k);
  }
}

}  // namespace eonsim
