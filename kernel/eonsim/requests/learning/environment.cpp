// An observation is the request's size, its two nodes as one-hot vectors, and then either five values for each
// candidate or the whole spectrum. Finding those five also finds each path's first-fit, which the step then uses.
#include "eonsim/requests/learning/environment.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "eonsim/requests/learning/observation_batch.h"
#include "eonsim/support/limits.h"

namespace eonsim {

namespace {

// These bring a request's size near 1.
constexpr double kScaleOfSlices = 0.125;
constexpr double kScaleOfGbps = 0.01;

std::shared_ptr<const RequestWorld> without_end(RequestWorld world) {
  if (!world.is_replayed()) world.requests = INT64_MAX / 2;
  return std::make_shared<RequestWorld>(std::move(world));
}

}  // namespace

EnvironmentSpec::EnvironmentSpec(RequestWorld played, int window, bool shows_spectrum, bool shows_holding)
    : episode(played.is_replayed() ? INT64_MAX : played.requests),
      nodes(played.paths->nodes),
      paths(played.paths->lambda),
      window(window > 0 ? window : played.spectrum_plan->slices),
      windows((played.spectrum_plan->slices + this->window - 1) / this->window),
      shows_spectrum(shows_spectrum),
      shows_holding(shows_holding),
      world(without_end(std::move(played))) {}

int EnvironmentSpec::values() const {
  const int network =
      shows_spectrum ? world->paths->directed_links * world->spectrum_plan->slices : ObservationBatch::kValues * paths;
  return 1 + 2 * nodes + network + (shows_holding ? 1 : 0);
}

Environment::Environment(const EnvironmentSpec& spec, std::uint64_t seed)
    : spec_(&spec), firsts_(spec.paths), run_(spec.world, seed) {
  run_.finish_warm_up();
  start_episode();
}

void Environment::start_episode() {
  start_ = run_.number();
  run_.count_from_here();
}

void Environment::observe_candidates(float* values) {
  const RequestWorld& world = *spec_->world;
  const PathSet& paths = run_.paths();
  const PathRange candidates = paths.candidates(run_.pair());
  world.kernels->observe_candidates({.all = path_rows(paths, run_.spectrum()),
                                     .first_path = candidates.first,
                                     .paths = candidates.size(),
                                     .formats = paths.format_of_path.data() + candidates.first,
                                     .widths = run_.widths(),
                                     .values = values,
                                     .firsts = firsts_.data()});
  for (int path = candidates.size(); path < spec_->paths; ++path) {
    firsts_[path] = -1;
    std::fill_n(values + path * ObservationBatch::kValues, ObservationBatch::kValues, -1);
  }
}

void Environment::show_spectrum(float* values) const {
  const Spectrum& spectrum = run_.spectrum();
  for (int link = 0; link < spectrum.links(); ++link) {
    const int row = spectrum_link(link, spec_->world->shared_spectrum);
    for (int slice = 0; slice < spectrum.slices(); ++slice) *values++ = spectrum.is_free(row, slice) ? 0 : 1;
  }
}

void Environment::allow_windows(int path, bool* allowed) const {
  std::fill_n(allowed, spec_->windows, false);
  if (firsts_[path] < 0) return;
  const Request request = run_.next();
  std::array<std::uint64_t, kMaxRow / 64> starts;
  run_.spectrum().starts(request.links(path), request.needs(path), starts.data());
  for (int word = 0; 64 * word < request.slices(); ++word) {
    for (std::uint64_t bits = starts[word]; bits != 0; bits &= bits - 1)
      allowed[(64 * word + std::countr_zero(bits)) / spec_->window] = true;
  }
}

[[gnu::flatten]] void Environment::observe(float* values, bool* allowed) {
  const EnvironmentSpec& spec = *spec_;
  allowed[spec.actions() - 1] = true;
  if (run_.finished()) {
    std::fill_n(values, spec.values(), 0);
    std::fill_n(allowed, spec.actions() - 1, false);
    return;
  }
  values[0] = static_cast<float>(run_.size() * (run_.by_width() ? kScaleOfSlices : kScaleOfGbps));
  std::fill_n(values + 1, 2 * spec.nodes, 0);
  const int pair = run_.pair();
  values[1 + pair / spec.nodes] = 1;
  values[1 + spec.nodes + pair % spec.nodes] = 1;
  float* network = values + 1 + 2 * spec.nodes;
  if (spec.shows_spectrum) {
    std::array<float, ObservationBatch::kValues*(kMaxPaths + 2)> unseen;
    observe_candidates(unseen.data());
    show_spectrum(network);
  } else {
    observe_candidates(network);
  }
  if (spec.shows_holding)
    values[spec.values() - 1] =
        static_cast<float>(run_.holding() / (spec.world->is_replayed() ? 1 : spec.world->erlang));
  for (int path = 0; path < spec.paths; ++path) {
    if (run_.plane().admission() != nullptr) {
      for (int action = path * spec.windows; action < (path + 1) * spec.windows; ++action)
        allowed[action] = channel_of(action).has_value();
    } else if (spec.windows == 1) {
      allowed[path] = firsts_[path] >= 0;
    } else {
      allow_windows(path, allowed + path * spec.windows);
    }
  }
}

[[gnu::flatten]] bool Environment::step(int action) {
  const auto channel = channel_of(action);
  if (!channel || run_.plane().admission() != nullptr) return run_.decide(channel) == Outcome::kCarried;
  run_.carry(*channel);
  return true;
}

std::optional<Channel> Environment::ask(const StatefulHeuristic& prototype) {
  StatefulHeuristic& own = *advisers_.try_emplace(&prototype, &prototype).first->second;
  return run_.ask([&](const Request& request) { return own.place(request); });
}

std::optional<Channel> Environment::ask(const Heuristic& heuristic) {
  return run_.ask([&](const Request& request) { return heuristic.place(request); });
}

std::optional<Channel> Environment::channel_of(int action) const {
  const EnvironmentSpec& spec = *spec_;
  const int path = spec.windows == 1 ? action : action / spec.windows;
  if (path == spec.paths || firsts_[path] < 0) return std::nullopt;
  const int from = (action - path * spec.windows) * spec.window;
  if (run_.plane().admission() != nullptr)
    return run_.plane().admission()->clear_fit(run_.spectrum(), path, from, from + spec.window);
  int first = firsts_[path];
  if (first < from) first = run_.spectrum().first_fit(run_.next().links(path), run_.next().needs(path), from);
  if (first < from || first >= from + spec.window) return std::nullopt;
  const PathSet& paths = run_.paths();
  return Channel{path, first, run_.widths()[paths.format_of_path[paths.candidates(run_.pair()).first + path]]};
}

int Environment::action_of(const std::optional<Channel>& channel) const {
  return channel ? channel->path * spec_->windows + channel->first / spec_->window : spec_->actions() - 1;
}

}  // namespace eonsim
