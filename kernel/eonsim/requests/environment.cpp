#include "eonsim/requests/environment.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "eonsim/support/limits.h"

namespace eonsim {

Game::Game(RequestWorld played, int window, bool shows_spectrum, bool shows_holding)
    : episode(played.open_replay ? INT64_MAX : std::exchange(played.requests, INT64_MAX / 2)),
      nodes(played.paths->nodes),
      paths(played.paths->lambda),
      window(window > 0 ? window : played.band->slices),
      windows((played.band->slices + this->window - 1) / this->window),
      shows_spectrum(shows_spectrum),
      shows_holding(shows_holding),
      world(std::make_shared<RequestWorld>(std::move(played))) {}

int Game::values() const {
  const int network =
      shows_spectrum ? world->paths->directed_links * world->band->slices : SurveyBatch::kValues * paths;
  return 1 + 2 * nodes + network + (shows_holding ? 1 : 0);
}

Environment::Environment(const Game& game, std::uint64_t seed)
    : game_(&game), firsts_(game.paths), run_(game.world, seed) {
  run_.finish_warm_up();
  start_episode();
}

void Environment::start_episode() {
  start_ = run_.number();
  run_.count_from_here();
}

void Environment::survey(float* values) {
  const RequestWorld& world = *game_->world;
  const PathSet& paths = run_.paths();
  const std::uint32_t first = paths.first_path_of_pair[run_.pair()];
  const int count = paths.count(run_.pair());
  world.kernels->survey({path_rows(paths, run_.spectrum()), first, count, paths.format_of_path.data() + first,
                         run_.widths(), values, firsts_.data()});
  for (int path = count; path < game_->paths; ++path) {
    firsts_[path] = -1;
    std::fill_n(values + path * SurveyBatch::kValues, SurveyBatch::kValues, -1);
  }
}

void Environment::show_spectrum(float* values) const {
  const Spectrum& spectrum = run_.spectrum();
  for (int link = 0; link < spectrum.links(); ++link) {
    const int row = game_->world->shared_spectrum ? link & ~1 : link;
    for (int slice = 0; slice < spectrum.slices(); ++slice) *values++ = spectrum.is_free(row, slice) ? 0 : 1;
  }
}

void Environment::allow_windows(int path, bool* allowed) const {
  std::fill_n(allowed, game_->windows, false);
  if (firsts_[path] < 0) return;
  const Request request = run_.next();
  std::array<std::uint64_t, kMaxRow / 64> starts;
  run_.spectrum().starts(request.links(path), request.needs(path), starts.data());
  for (int word = 0; 64 * word < request.slices(); ++word) {
    for (std::uint64_t bits = starts[word]; bits != 0; bits &= bits - 1)
      allowed[(64 * word + std::countr_zero(bits)) / game_->window] = true;
  }
}

[[gnu::flatten]] void Environment::observe(float* values, bool* allowed) {
  const Game& game = *game_;
  allowed[game.actions() - 1] = true;
  if (run_.finished()) {
    std::fill_n(values, game.values(), 0);
    std::fill_n(allowed, game.actions() - 1, false);
    return;
  }
  values[0] = static_cast<float>(run_.size() * (run_.by_width() ? 0.125 : 0.01));
  std::fill_n(values + 1, 2 * game.nodes, 0);
  const int pair = run_.paths().ends_of(run_.pair());
  values[1 + pair / game.nodes] = values[1 + game.nodes + pair % game.nodes] = 1;
  float* network = values + 1 + 2 * game.nodes;
  if (game.shows_spectrum) {
    std::array<float, SurveyBatch::kValues*(kMaxPaths + 2)> unseen;
    survey(unseen.data());
    show_spectrum(network);
  } else {
    survey(network);
  }
  if (game.shows_holding)
    values[game.values() - 1] = static_cast<float>(run_.holding() / (game.world->open_replay ? 1 : game.world->erlang));
  for (int path = 0; path < game.paths; ++path) {
    if (run_.is_screened()) {
      for (int action = path * game.windows; action < (path + 1) * game.windows; ++action)
        allowed[action] = channel_of(action).has_value();
    } else if (game.windows == 1) {
      allowed[path] = firsts_[path] >= 0;
    } else {
      allow_windows(path, allowed + path * game.windows);
    }
  }
}

[[gnu::flatten]] bool Environment::step(int action) {
  const auto channel = channel_of(action);
  if (!channel || run_.is_screened()) return run_.decide(channel) == Fate::kCarried;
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
  const Game& game = *game_;
  const int path = game.windows == 1 ? action : action / game.windows;
  if (path == game.paths || firsts_[path] < 0) return std::nullopt;
  const int from = (action - path * game.windows) * game.window;
  if (run_.is_screened()) return run_.screen().clear_fit(run_.spectrum(), path, from, from + game.window);
  int first = firsts_[path];
  if (first < from) first = run_.spectrum().first_fit(run_.next().links(path), run_.next().needs(path), from);
  if (first < from || first >= from + game.window) return std::nullopt;
  const PathSet& paths = run_.paths();
  return Channel{path, first, run_.widths()[paths.format_of_path[paths.first_path_of_pair[run_.pair()] + path]]};
}

int Environment::action_of(const std::optional<Channel>& channel) const {
  return channel ? channel->path * game_->windows + channel->first / game_->window : game_->actions() - 1;
}

}  // namespace eonsim
