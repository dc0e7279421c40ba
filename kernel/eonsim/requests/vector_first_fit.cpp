// The request loop's fastest variant. It hands a whole stretch of requests to the vector kernel in first_fit_simd.h,
// which takes them through the same three steps as request_run.cpp does.
#include <algorithm>
#include <cassert>

#include "eonsim/requests/first_fit_batch.h"
#include "eonsim/requests/request_run.h"

namespace eonsim {

// A stretch ends with the batch, with the warm-up, and before a failure or repair.
int RequestRun::stretch_length(std::int64_t most) const {
  const auto first = arrivals_.times.begin() + position();
  auto past = arrivals_.times.end();
  if (recovery_) past = std::lower_bound(first, past, recovery_->next_event());
  if (!counts()) most = std::min(most, arrivals_.warm_up() - number());
  return static_cast<int>(std::min<std::int64_t>(most, past - first));
}

// Returns how many requests it has decided.
int RequestRun::serve_in_vector_code(std::int64_t most) {
  const int count = stretch_length(most);
  assert(count > 0);
  const PathSet& paths = plane_.paths();
  const Demands& demands = arrivals_.demands();
  Spectrum& spectrum = plane_.spectrum();
  ConnectionTable& connections = plane_.connections();
  const FirstFitBatch batch = {.plane = spectrum.plane(),
                               .slices = spectrum.slices(),
                               .band_slices = spectrum.layout().slices,
                               .cuts = recovery_ && outages()->any() ? outages()->cuts().data() : nullptr,
                               .candidates_of_pair = paths.candidates_of_pair.data(),
                               .infeasible_of_pair = paths.infeasible_of_pair.data(),
                               .rows_of_path = paths.rows_of_path.data(),
                               .first_hop_of_path = paths.first_hop_of_path.data(),
                               .link_of_hop = paths.link_of_hop.data(),
                               .formats = static_cast<int>(paths.formats.size()),
                               .sizes = demands.sizes.data(),
                               .widths = demands.widths.data(),
                               .transponders = demands.transponders.data(),
                               .pairs = arrivals_.pairs.data(),
                               .demand_of = arrivals_.demand_of.data(),
                               .placements = connections.placements(),
                               .first_of_batch = connections.first_of_batch(),
                               .first_leaving = calendar_.first_leaving.data(),
                               .next_leaving = calendar_.next_leaving.data(),
                               .begin = position(),
                               .end = position() + count};
  FirstFitTotals totals = {
      .tally = accounting_.tally(), .used_slices = spectrum.used_slices(), .regenerators = plane_.regenerators()};
  world_->kernels->serve_first_fit(batch, totals);
  accounting_.tally() = totals.tally;
  spectrum.set_used_slices(totals.used_slices);
  plane_.set_regenerators(totals.regenerators);

  // The kernel leaves out the sums that few runs need.
  const Placement* placements = batch.placements + batch.first_of_batch;
  accounting_.note_all_carried({placements + batch.begin, placements + batch.end}, paths);
  if (recovery_) {
    Downtime& downtime = recovery_->downtime();
    for (int k = batch.begin; k < batch.end; ++k)
      downtime.note_carried(placements[k].width != 0 ? arrivals_.holdings[k] : 0);
  }
  return count;
}

}  // namespace eonsim
