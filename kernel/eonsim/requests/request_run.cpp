#include "eonsim/requests/request_run.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "eonsim/requests/heuristics/catalogue.h"
#include "eonsim/support/error.h"
#include "eonsim/support/stopwatch.h"

namespace eonsim {

RequestRun::RequestRun(std::shared_ptr<const RequestWorld> world, std::optional<std::uint64_t> seed)
    : world_(std::move(world)),
      stateful_(world_->stateful.get()),
      admission_(world_->signals ? std::make_unique<SignalAdmission>(*world_) : nullptr),
      built_in_(world_->trusted),
      attentive_(is_live() || (!built_in_ && world_->stateful)),
      rated_(!is_live() && !world_->paths->gsnr_of_path.empty()),
      arrivals_(*world_, seed.value_or(world_->seed)),
      agenda_(world_->repacks),
      spectrum_(world_->paths->directed_links, *world_->band, *world_->kernels) {
  arrive();
}

void RequestRun::flip(const Stay& stay, int sign) {
  const PathSet& paths = *world_->paths;
  regenerators_ += sign * stay.regenerators;
  if (!paths.rows_of_path.empty() && paths.rows_of_path[stay.path].hops <= RowsOfPath::kHops)
    return spectrum_.flip(paths.rows_of_path[stay.path], stay.first, stay.width, sign);
  if (sign > 0) return spectrum_.occupy(paths.links(stay.path), stay.first, stay.width);
  spectrum_.release(paths.links(stay.path), stay.first, stay.width);
}

void RequestRun::arrive() {
  if (position_ == arrivals_.size()) {
    arrivals_.advance(agenda_.next_batch_size());
    agenda_.plan(arrivals_, *world_->kernels);
    position_ = 0;
    if (finished()) return;
  }
  if (number() == arrivals_.warm_up()) tally_ = {};
  if (attentive_) return release_and_tell();
  for (std::uint32_t k = agenda_.first_leaving[position_]; k != Agenda::kEnd; k = agenda_.next_leaving[k]) {
    if (agenda_.stays[k].width != 0) flip(agenda_.stays[k], -1);
  }
}

void RequestRun::release_and_tell() {
  leaving_.clear();
  for (std::uint32_t k = agenda_.first_leaving[position_]; k != Agenda::kEnd; k = agenda_.next_leaving[k]) {
    if (agenda_.stays[k].width != 0) leaving_.push_back(k);
  }
  std::ranges::sort(leaving_, {}, [&](std::uint32_t k) { return std::pair(agenda_.departures[k], k); });
  const PathSet& paths = *world_->paths;
  for (const std::uint32_t k : leaving_) {
    const Stay& stay = agenda_.stays[k];
    flip(stay, -1);
    if (is_live()) (*admission_).release(stay);
    if (built_in_ || stateful_.get() == nullptr) continue;
    const int pair = paths.pair_of(stay.path);
    const Routes routes(paths, spectrum_, pair);
    (*stateful_)
        .departed({routes,
                   {static_cast<int>(stay.path - paths.first_path_of_pair[pair]), stay.first, stay.width},
                   agenda_.number(k),
                   agenda_.departures[k]});
  }
  if (is_live()) (*admission_).open(pair(), widths());
}

std::vector<std::uint32_t> RequestRun::live_stays() const {
  std::vector<std::uint32_t> all;
  for (std::uint32_t k = 1; k < agenda_.first_new + position_; ++k) {
    if (agenda_.stays[k].width != 0 && agenda_.departures[k] > arrivals_.times[position_]) all.push_back(k);
  }
  return all;
}

Request RequestRun::next() const {
  return {Routes(*world_->paths, spectrum_, pair()),
          is_live() ? (*admission_).widths() : widths(),
          {number(), arrivals_.times[position_], by_width() ? 0 : size(), arrivals_.seed()},
          admission_.get()};
}

std::optional<Channel> RequestRun::ask_heuristic() {
  if (stateful_.get() != nullptr) return ask([&](const Request& request) { return (*stateful_).place(request); });
  const auto channel = ask([&](const Request& request) { return world_->heuristic->place(request); });
  return !channel && world_->repacks ? repack() : channel;
}

void RequestRun::check_need(const Channel& channel) const {
  const Request request = next();
  request.check_free(channel);
  if (channel.width != request.needs(channel.path))
    fail("illegal channel: ", channel.width, " slices, where the request needs ", request.needs(channel.path));
}

void RequestRun::check_placement(const Channel& channel) const {
  is_live() && (*admission_).is_offered(channel.width) ? next().check_free(channel) : check_need(channel);
}

Fate RequestRun::cause_of_loss(const Request& request, bool may_be_free) const {
  const auto& silenced = world_->paths->is_silenced;
  if ((is_live() && (*admission_).has_refused()) || (!silenced.empty() && silenced[pair()])) return Fate::kPoorSignal;
  Fate cause = Fate::kNoPath;
  for (int path = 0; may_be_free && path < request.paths(); ++path) {
    if (request.clear_fit(path)) return Fate::kDeclined;
    if (is_live() && request.first_fit(path, request.needs(path))) cause = Fate::kPoorSignal;
  }
  if (cause == Fate::kPoorSignal) return cause;
  for (int path = 0; path < request.paths(); ++path) {
    const int width = request.needs(path);
    if (width > spectrum_.slices()) continue;
    if (spectrum_.each_has_room(request.links(path), width)) return Fate::kFragmented;
    cause = Fate::kFullLink;
  }
  return cause;
}

void RequestRun::count_arrival() {
  tally_.asked += size();
  tally_.slices += static_cast<double>(spectrum_.used_slices());
  tally_.regenerators += static_cast<double>(regenerators_);
}

void RequestRun::carry(const Channel& channel) {
  count_arrival();
  const PathSet& paths = *world_->paths;
  const int* transponders = &arrivals_.demands().transponders[arrivals_.demand_of[position_] * paths.formats.size()];
  flip(agenda_.of_request(position_) = stay_of(paths, pair(), channel, transponders), +1);
  if (rated_) note_signals(position_, position_ + 1);
  ++position_;
  arrive();
}

void RequestRun::note_signals(int begin, int end) {
  const PathSet& paths = *world_->paths;
  for (int k = begin; k < end; ++k) {
    if (const Stay& stay = agenda_.of_request(k); stay.width != 0) tally_.gsnr_db += paths.gsnr_of_path[stay.path];
  }
  // The vector code knows only that these had no path.
  for (int k = begin; !paths.is_silenced.empty() && k < end; ++k) {
    if (!paths.is_silenced[arrivals_.pairs[k]]) continue;
    --tally_.fates[static_cast<int>(Fate::kNoPath)];
    ++tally_.fates[static_cast<int>(Fate::kPoorSignal)];
  }
}

Fate RequestRun::book(const Request& request, const std::optional<Channel>& channel, bool from_outside) {
  if (channel && from_outside) check_placement(*channel);
  if (double gsnr_db = 0; channel && (!is_live() || (*admission_).carry(*channel, gsnr_db))) {
    if (is_live()) tally_.gsnr_db += gsnr_db;
    carry(*channel);
    return Fate::kCarried;
  }
  const Fate fate = cause_of_loss(request, from_outside);
  count_arrival();
  ++tally_.fates[static_cast<int>(fate)];
  tally_.lost += size();
  ++position_;
  arrive();
  return fate;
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

Fate RequestRun::decide(const std::optional<Channel>& channel) { return book(next(), channel, true); }

void RequestRun::serve_first_fit(int count) {
  const PathSet& paths = *world_->paths;
  const Demands& demands = arrivals_.demands();
  Served served = {tally_, spectrum_.used_slices(), regenerators_};
  world_->kernels->serve_requests(
      {spectrum_.rows(), spectrum_.slices(),

       paths.first_path_of_pair.data(), paths.rows_of_path.data(), paths.first_hop_of_path.data(),
       paths.link_of_hop.data(), static_cast<int>(paths.formats.size()), demands.sizes.data(), demands.widths.data(),
       demands.transponders.data(), arrivals_.pairs.data(), arrivals_.demand_of.data(), agenda_.stays.data(),
       agenda_.first_new, agenda_.first_leaving.data(), agenda_.next_leaving.data(), position_, position_ + count},
      served);
  tally_ = served.tally;
  spectrum_.set_used_slices(served.used_slices);
  regenerators_ = served.regenerators;
  if (rated_) note_signals(position_, position_ + count);
  position_ += count;
  arrive();
}

[[gnu::flatten]] void RequestRun::advance(std::int64_t count) {
  const Stopwatch watch;
  const bool in_kernel =
      world_->heuristic == built_in_heuristics()[0].heuristic && !world_->paths->rows_of_path.empty() && !is_live();
  while (in_kernel && count > 0 && !finished()) {
    const auto stretch = std::min<std::int64_t>(
        {count, arrivals_.size() - position_, counts() ? count : arrivals_.warm_up() - number()});
    serve_first_fit(static_cast<int>(stretch));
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
  tally_ = {};
}

PoissonMetrics RequestRun::metrics() const {
  const auto requests = static_cast<double>(number() - std::max(arrivals_.warm_up(), counted_from_));
  if (requests <= 0) return {.seconds = seconds_};
  const auto share = [&](Fate fate) { return static_cast<double>(tally_.fates[static_cast<int>(fate)]) / requests; };
  const double all_slices = (world_->shared_spectrum ? 0.5 : 1.0) * spectrum_.links() * spectrum_.slices() -
                            static_cast<double>(spectrum_.absent_slices());
  const double blocked = std::accumulate(std::begin(tally_.fates), std::end(tally_.fates), 0.0);
  return {.blocking = blocked / requests,
          .bandwidth_blocking = tally_.lost / tally_.asked,
          .spectrum_use = tally_.slices / requests / all_slices,
          .requests = requests,
          .seconds = seconds_,
          .no_path = share(Fate::kNoPath),
          .full_link = share(Fate::kFullLink),
          .fragmented = share(Fate::kFragmented),
          .poor_signal = share(Fate::kPoorSignal),
          .declined = share(Fate::kDeclined),
          .regenerators = tally_.regenerators / requests,
          .gsnr_db = blocked < requests ? tally_.gsnr_db / (requests - blocked) : 0};
}

}  // namespace eonsim
