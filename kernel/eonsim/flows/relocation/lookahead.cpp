#include "eonsim/flows/relocation/lookahead.h"

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

namespace eonsim {
namespace {

using ScoredMoves = std::vector<std::pair<double, Move>>;  // lower is better

// First-fit is chaotic: any move at all shifts a short rehearsal's outcome by up to this much.
constexpr double kLeastGain = 0.003;

// A rough cost of sending a Tb/s over the pair's first path that is not cut: its slices, dearer on full links.
double strain(const Situation& now, int from, int to) {
  const Routes routes = now.routes(from, to);
  for (int path = 0; path < routes.paths(); ++path) {
    if (std::ranges::any_of(routes.links(path), [&](LinkId link) { return now.is_cut(link); })) continue;
    double price = 0;
    for (const LinkId link : routes.links(path)) {
      const double used = 1 - static_cast<double>(routes.free_slices(link)) / routes.slices();
      price += 0.05 + used * used * used * used;
    }
    return price * routes.width(path, 1'000'000);
  }
  return 1e9;
}

// For each client, its moves to the `count` DCs of least strain, scored by the change in strain.
ScoredMoves promising_moves(const Situation& now, std::size_t count) {
  ScoredMoves all;
  for (int client = 0; client < now.nodes(); ++client) {
    const int home = now.dc_of(client);
    if (home < 0) continue;
    const double present = strain(now, home, client);
    ScoredMoves own;
    for (const int dc : now.dcs()) {
      if (dc != home && now.reaches(client, dc)) own.push_back({strain(now, dc, client) - present, {client, dc}});
    }
    std::ranges::sort(own);
    own.resize(std::min(own.size(), count));
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

// Plays each of the `count` best candidates alone. Then, best first, keeps each that clearly adds to those kept.
template <class Play>
std::vector<Move> try_out(ScoredMoves candidates, std::size_t count, double least_gain, const Play& unserved_after) {
  constexpr double kClearShare = 0.02;
  std::ranges::sort(candidates);
  candidates.resize(std::min(candidates.size(), count));
  std::vector<Move> kept;
  const double without = unserved_after(kept);
  if (without <= least_gain) return kept;
  for (auto& [score, move] : candidates) score = unserved_after({&move, 1});
  std::ranges::sort(candidates);
  double best = without;
  for (const auto& [alone, move] : candidates) {
    if (alone >= without || std::ranges::count(kept, move.client, &Move::client) > 0) continue;
    kept.push_back(move);
    const double together = kept.size() == 1 ? alone : unserved_after(kept);
    if (together < (1 - kClearShare) * best - least_gain) {
      best = together;
    } else {
      kept.pop_back();
    }
  }
  return kept;
}

}  // namespace

std::vector<Move> Lookahead::decide(const Situation& now) const {
  ScoredMoves candidates = promising_moves(now, 2);
  for (auto& [score, move] : candidates) score *= now.forecast(move.client);
  return try_out(candidates, 12, kLeastGain, [&](std::span<const Move> moves) { return now.rehearse(moves); });
}

std::vector<Move> Resilient::decide(const Situation& now) const {
  ScoredMoves others = promising_moves(now, 2);
  for (auto& [score, move] : others) score *= now.forecast(move.client) + now.rejected(move.client);
  std::ranges::sort(others);
  others.resize(std::min<std::size_t>(others.size(), 12));
  // The spectrum does not show yet what a displaced client will do to it, so all its moves are played.
  ScoredMoves candidates = promising_moves(now, now.dcs().size());
  std::erase_if(candidates, [&](const auto& one) {
    return now.displaced_from(one.second.client) < 0 &&
           std::ranges::count(others, one.second, &ScoredMoves::value_type::second) == 0;
  });
  return try_out(candidates, 64, kLeastGain, [&](std::span<const Move> moves) { return now.rehearse(moves); });
}

std::vector<Move> StaticPolicy::decide(const Situation& now) const {
  if (!now.first_try()) return {};
  return try_out(promising_moves(now, 6), 128, 0, [&](std::span<const Move> moves) { return now.replay(moves); });
}

}  // namespace eonsim
