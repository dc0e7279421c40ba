#include "eonsim/requests/request_run.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "eonsim/requests/admission/backups.h"
#include "eonsim/requests/admission/signal_quality_rule.h"
#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/support/error.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {
namespace {

std::unique_ptr<Screen> screen_of(const RequestWorld& world) {
  if (world.signals) return std::make_unique<SignalAdmission>(world);
  return world.is_protected() ? std::make_unique<Protection>(world, world.recovery == RecoveryScheme::kShared)
                              : nullptr;
}

// A mean over nothing has no value.
double mean_of(double sum, double count) { return count > 0 ? sum / count : NAN; }

}  // namespace

RequestRun::RequestRun(std::shared_ptr<const RequestWorld> world, std::optional<std::uint64_t> seed)
    : world_(std::move(world)),
      paths_(world_->paths),
      stateful_(world_->stateful.get()),
      screen_(screen_of(*world_)),
      survival_(std::unique_ptr<Survival>()),
      built_in_(world_->trusted),
      attentive_(is_screened() || (!built_in_ && world_->stateful)),
      rated_(!world_->signals && !paths_->gsnr_of_path.empty()),
      arrivals_(*world_, seed.value_or(world_->seed)),
      agenda_(world_->repacks || world_->recovery == RecoveryScheme::kRestore),
      spectrum_(world_->paths->directed_links, *world_->band, *world_->kernels) {
  next_batch();
  if (world_->failures) {
    survival_ = Cloned(std::make_unique<Survival>(*world_, arrivals_.seed(), arrivals_.times[0]));
    attentive_ |= survival()->holds();
  }
  arrive();
}

Request RequestRun::request_of(int pair, const int* widths, const RequestFacts& facts) const {
  return {Routes(*paths_, spectrum_, pair), is_screened() ? (*screen_).widths() : widths, facts, screen_.get()};
}

Request RequestRun::next() const {
  return request_of(pair(), widths(),
                    {number(), arrivals_.times[position_], by_width() ? 0 : size(), arrivals_.seed()});
}

std::optional<Channel> RequestRun::heuristic_on(const Request& request) {
  return ask(
      [&](const Request& own) {
        return stateful_.get() != nullptr ? (*stateful_).place(own) : world_->heuristic->place(own);
      },
      request);
}

std::optional<Channel> RequestRun::ask_heuristic() {
  forget_refusals();
  const auto channel = heuristic_on(next());
  return !channel && world_->repacks ? repack() : channel;
}

void RequestRun::check_need(const Request& request, const Channel& channel) {
  request.check_free(channel);
  if (channel.width != request.needs(channel.path))
    refuse_call("illegal channel: ", channel.width, " slices, where the request needs ", request.needs(channel.path));
}

void RequestRun::check_placement(const Channel& channel) const {
  is_screened() && (*screen_).is_offered(channel) ? next().check_free(channel) : check_need(next(), channel);
}

Outcome RequestRun::cause_of_loss(const Request& request, bool may_be_free) const {
  if (!paths_->is_infeasible.empty() && paths_->is_infeasible[paths_->ends_of(pair())]) return Outcome::kPoorSignal;
  bool turned_down = is_screened() && (*screen_).has_refused();
  for (int path = 0; may_be_free && !(is_screened() && (*screen_).has_refused()) && path < request.paths(); ++path) {
    if (request.clear_fit(path)) return Outcome::kDeclined;
    turned_down |= is_screened() && request.first_fit(path, request.needs(path));
  }
  if (turned_down) return (*screen_).cause();
  Outcome cause = Outcome::kNoPath;
  for (int path = 0; path < request.paths(); ++path) {
    const int width = request.needs(path);
    if (width > spectrum_.lanes().slices) continue;
    if (survival() != nullptr && survival()->outages().is_cut(request.links(path))) continue;
    if (spectrum_.each_has_room(request.links(path), width)) return Outcome::kFragmented;
    cause = Outcome::kFullLink;
  }
  return cause;
}

void RequestRun::count_arrival() {
  if (is_screened()) (*screen_).count(tally_);
  tally_.asked += size();
  tally_.slices += static_cast<double>(spectrum_.used_slices());
  tally_.regenerators += static_cast<double>(regenerators_);
}

void RequestRun::carry(const Channel& channel) {
  count_arrival();
  const PathSet& paths = *paths_;
  if (is_screened()) (*screen_).carry(spectrum_, number(), tally_);
  const int* transponders = &arrivals_.demands().transponders[arrivals_.demand_of[position_] * paths.formats.size()];
  flip(agenda_.of_request(position_) = stay_of(paths, pair(), channel, transponders), +1);
  if (rated_ || survival() != nullptr) note_carried(position_, position_ + 1);
  ++position_;
  arrive();
}

// What the vector code leaves out.
void RequestRun::note_carried(int begin, int end) {
  const PathSet& paths = *paths_;
  for (int k = begin; rated_ && k < end; ++k) {
    if (const Placement& stay = agenda_.of_request(k); stay.width != 0) tally_.gsnr_db += paths.gsnr_of_path[stay.path];
  }
  if (survival() != nullptr) {
    for (int k = begin; k < end; ++k)
      (*survival_).note_carried(agenda_.of_request(k).width != 0 ? arrivals_.holdings[k] : 0);
  }
  for (int k = begin; !paths.is_infeasible.empty() && k < end; ++k) {
    if (!paths.is_infeasible[paths.ends_of(arrivals_.pairs[k])]) continue;
    --tally_.outcomes[static_cast<int>(Outcome::kNoPath)];
    ++tally_.outcomes[static_cast<int>(Outcome::kPoorSignal)];
  }
}

Outcome RequestRun::book(const Request& request, const std::optional<Channel>& channel, bool from_outside) {
  if (channel && from_outside) check_placement(*channel);
  if (channel && (!is_screened() || (*screen_).admits(spectrum_, *channel))) {
    carry(*channel);
    return Outcome::kCarried;
  }
  const Outcome outcome = cause_of_loss(request, from_outside);
  count_arrival();
  ++tally_.outcomes[static_cast<int>(outcome)];
  tally_.lost += size();
  ++position_;
  arrive();
  return outcome;
}

void RequestRun::prefetch(int stage) const {
  const auto lines = [](const void* start, std::size_t bytes) {
    for (std::size_t k = 0; k < bytes; k += kVectorBytes) __builtin_prefetch(static_cast<const char*>(start) + k);
  };
  if (stage == 0)
    return lines(this,
                 reinterpret_cast<const char*>(&spectrum_) - reinterpret_cast<const char*>(this) + Spectrum::kHotBytes);
  if (position_ + 1 >= arrivals_.size()) return;
  if (stage == 1) {
    for (const void* next : std::initializer_list<const void*>{
             &arrivals_.pairs[position_ + 1], &arrivals_.demand_of[position_ + 1],
             &agenda_.first_leaving[position_ + 1], &agenda_.stays[agenda_.first_new + position_]})
      __builtin_prefetch(next);
    return;
  }
  // Each stage goes one further down the list. It ends in stay 0, which leads to itself.
  std::uint32_t leaving = agenda_.first_leaving[position_ + 1];
  for (int done = 2; done < stage; ++done) leaving = agenda_.next_leaving[leaving];
  __builtin_prefetch(&agenda_.stays[leaving]);
  __builtin_prefetch(&agenda_.next_leaving[leaving]);
  if (stage < kPrefetchStages - 1) return;
  const std::size_t bytes = std::size_t{8} * spectrum_.links() * spectrum_.rows().stride;
  if (bytes <= 8192) lines(spectrum_.rows().free_bits, bytes);
}

Outcome RequestRun::decide(const std::optional<Channel>& channel) { return book(next(), channel, true); }

void RequestRun::serve_first_fit(int count) {
  const PathSet& paths = *paths_;
  const Demands& demands = arrivals_.demands();
  Served served = {tally_, spectrum_.used_slices(), regenerators_};
  const bool is_damaged = survival() != nullptr && survival()->outages().any();
  const ServeBatch batch = {.rows = spectrum_.rows(),
                            .slices = spectrum_.slices(),
                            .band_slices = spectrum_.lanes().slices,
                            .cuts = is_damaged ? survival()->outages().cuts().data() : nullptr,
                            .first_path_of_pair = paths.first_path_of_pair.data(),
                            .rows_of_path = paths.rows_of_path.data(),
                            .first_hop_of_path = paths.first_hop_of_path.data(),
                            .link_of_hop = paths.link_of_hop.data(),
                            .formats = static_cast<int>(paths.formats.size()),
                            .sizes = demands.sizes.data(),
                            .widths = demands.widths.data(),
                            .transponders = demands.transponders.data(),
                            .pairs = arrivals_.pairs.data(),
                            .demand_of = arrivals_.demand_of.data(),
                            .stays = agenda_.stays.data(),
                            .first_new = agenda_.first_new,
                            .first_leaving = agenda_.first_leaving.data(),
                            .next_leaving = agenda_.next_leaving.data(),
                            .begin = position_,
                            .end = position_ + count};
  world_->kernels->serve_requests(batch, served);
  tally_ = served.tally;
  spectrum_.set_used_slices(served.used_slices);
  regenerators_ = served.regenerators;
  if (rated_ || survival() != nullptr) note_carried(position_, position_ + count);
  position_ += count;
  arrive();
}

// It ends with the batch, with the warm-up, and before a failure or repair.
int RequestRun::kernel_stretch(std::int64_t most) const {
  const auto next = arrivals_.times.begin() + position_;
  const auto end =
      survival() != nullptr ? std::lower_bound(next, arrivals_.times.end(), survival()->next()) : arrivals_.times.end();
  return static_cast<int>(std::min<std::int64_t>({most, end - next, counts() ? most : arrivals_.warm_up() - number()}));
}

[[gnu::flatten]] void RequestRun::advance(std::int64_t count) {
  const Stopwatch watch;
  const bool in_kernel =
      world_->heuristic == built_in_heuristics()[0].heuristic && !paths_->rows_of_path.empty() && !attentive_;
  while (in_kernel && count > 0 && !finished()) {
    const int stretch = kernel_stretch(count);
    serve_first_fit(stretch);
    count -= stretch;
  }
  for (; count > 0 && !finished(); --count) book(next(), ask_heuristic(), !built_in_);
  seconds_ += watch.seconds();
}

void RequestRun::finish_warm_up() {
  while (!finished() && !counts()) advance(arrivals_.warm_up() - number());
}

void RequestRun::count_from_here() {
  counted_from_ = number();
  start_counting();
}

[[gnu::noinline]] void RequestRun::start_counting() {
  tally_ = {};
  if (survival() != nullptr) (*survival_).count_from_here(*this);
}

PoissonMetrics RequestRun::metrics() const {
  return metrics_with(survival() == nullptr || finished() ? final_totals_ : survival()->totals_so_far(*this));
}

PoissonMetrics RequestRun::final_metrics() const {
  return metrics_with(survival() == nullptr || finished() ? final_totals_ : survival()->totals_to_the_end(*this));
}

PoissonMetrics RequestRun::metrics_with(const Survival::Totals& totals) const {
  const auto requests = static_cast<double>(number() - std::max(arrivals_.warm_up(), counted_from_));
  if (requests <= 0) return {.seconds = seconds_};
  const auto share = [&](Outcome outcome) {
    return static_cast<double>(tally_.outcomes[static_cast<int>(outcome)]) / requests;
  };
  const double all_slices = (world_->shared_spectrum ? 0.5 : 1.0) * spectrum_.links() * spectrum_.slices() -
                            static_cast<double>(spectrum_.absent_slices());
  const double blocked = std::accumulate(std::begin(tally_.outcomes), std::end(tally_.outcomes), 0.0);
  const double carried = requests - blocked;
  PoissonMetrics metrics = {.blocking = blocked / requests,
                            .bandwidth_blocking = tally_.lost / tally_.asked,
                            .spectrum_use = tally_.slices / requests / all_slices,
                            .requests = requests,
                            .seconds = seconds_,
                            .no_path = share(Outcome::kNoPath),
                            .full_link = share(Outcome::kFullLink),
                            .fragmented = share(Outcome::kFragmented),
                            .poor_signal = share(Outcome::kPoorSignal),
                            .declined = share(Outcome::kDeclined),
                            .regenerators = tally_.regenerators / requests};
  if (paths_->format_limit() == FormatLimit::kSnr) metrics.gsnr_db = mean_of(tally_.gsnr_db, carried);
  if (world_->is_protected()) metrics.overbuild = mean_of(tally_.spare, tally_.working);
  if (survival() == nullptr) return metrics;
  metrics.dropped = mean_of(totals.drops, carried);
  // Rounding must not take it past either end. A NaN passes through.
  metrics.availability = std::clamp(1 - mean_of(totals.down_time, totals.asked_time), 0.0, 1.0);
  return metrics;
}

}  // namespace eonsim
