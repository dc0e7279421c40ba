// Playing a move is expensive, so each policy first ranks the moves by a rough cost of their paths. It then plays only
// the most promising, and keeps those that help.
#include "eonsim/flows/relocation/lookahead.h"

#include <algorithm>
#include <compare>
#include <span>
#include <vector>

namespace eonsim {
namespace {

struct ScoredMove {
  double score = 0;  // lower is better
  Move move;
  auto operator<=>(const ScoredMove&) const = default;
};
using ScoredMoves = std::vector<ScoredMove>;

struct TrialRules {
  std::size_t most_moves;  // that are played
  double least_gain;       // in the share of traffic that is unserved
};

// First-fit is chaotic: any move at all shifts a short rehearsal's outcome by up to this much.
constexpr double kLeastGain = 0.003;
// Beyond the least gain, a move must save this share of what is still unserved.
constexpr double kClearShare = 0.02;

constexpr std::size_t kLookaheadDcsPerClient = 2;
constexpr std::size_t kStaticDcsPerClient = 6;
constexpr TrialRules kLookaheadTrials = {.most_moves = 12, .least_gain = kLeastGain};
constexpr TrialRules kResilientTrials = {.most_moves = 64, .least_gain = kLeastGain};
constexpr TrialRules kStaticTrials = {.most_moves = 128, .least_gain = 0};

void keep_best(ScoredMoves& moves, std::size_t count) {
  std::ranges::sort(moves);
  moves.resize(std::min(moves.size(), count));
}

// A rough cost of sending a Tb/s over the pair's first path that is not cut: its slices, dearer on full links.
double path_cost(const Situation& now, int from, int to) {
  constexpr double kPriceOfEmptyLink = 0.05;
  constexpr Mbps kOneTbps = 1'000'000;
  constexpr double kCostWithoutPath = 1e9;
  const Routes routes = now.routes(from, to);
  for (int path = 0; path < routes.paths(); ++path) {
    if (std::ranges::any_of(routes.links(path), [&](LinkId link) { return now.is_cut(link); })) continue;
    double price = 0;
    for (const LinkId link : routes.links(path)) {
      const double used = 1 - static_cast<double>(routes.free_slices(link)) / routes.slices();
      price += kPriceOfEmptyLink + used * used * used * used;
    }
    return price * routes.width(path, kOneTbps);
  }
  return kCostWithoutPath;
}

// For each client, its moves to the `count` DCs whose paths cost least, scored by the change in that cost.
ScoredMoves promising_moves(const Situation& now, std::size_t count) {
  ScoredMoves all;
  for (int client = 0; client < now.nodes(); ++client) {
    const int home = now.dc_of(client);
    if (home < 0) continue;
    const double present = path_cost(now, home, client);
    ScoredMoves own;
    for (const int dc : now.dcs()) {
      if (dc == home || !now.reaches(client, dc)) continue;
      own.push_back({.score = path_cost(now, dc, client) - present, .move = {.client = client, .dc = dc}});
    }
    keep_best(own, count);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

// Plays each of the best candidates alone. Then, best first, keeps each that clearly adds to those already kept.
template <class Play>
std::vector<Move> choose_by_trial(ScoredMoves candidates, const TrialRules& rules, const Play& unserved_after) {
  keep_best(candidates, rules.most_moves);
  std::vector<Move> kept;
  const double without = unserved_after(kept);
  if (without <= rules.least_gain) return kept;
  for (auto& [score, move] : candidates) score = unserved_after({&move, 1});
  std::ranges::sort(candidates);
  double best = without;
  for (const auto& [alone, move] : candidates) {
    if (alone >= without || std::ranges::count(kept, move.client, &Move::client) > 0) continue;
    kept.push_back(move);
    const double together = kept.size() == 1 ? alone : unserved_after(kept);
    if (together < (1 - kClearShare) * best - rules.least_gain) {
      best = together;
    } else {
      kept.pop_back();
    }
  }
  return kept;
}

}  // namespace

std::vector<Move> Lookahead::decide(const Situation& now) const {
  ScoredMoves candidates = promising_moves(now, kLookaheadDcsPerClient);
  for (auto& [score, move] : candidates) score *= now.forecast(move.client);
  return choose_by_trial(candidates, kLookaheadTrials,
                         [&](std::span<const Move> moves) { return now.rehearse(moves); });
}

std::vector<Move> Resilient::decide(const Situation& now) const {
  ScoredMoves shortlist = promising_moves(now, kLookaheadDcsPerClient);
  for (auto& [score, move] : shortlist) score *= now.forecast(move.client) + now.rejected(move.client);
  keep_best(shortlist, kLookaheadTrials.most_moves);
  // The spectrum does not show yet what a displaced client will do to it, so all its moves are played.
  ScoredMoves candidates = promising_moves(now, now.dcs().size());
  std::erase_if(candidates, [&](const ScoredMove& candidate) {
    const bool is_displaced = now.displaced_from(candidate.move.client) >= 0;
    return !is_displaced && std::ranges::count(shortlist, candidate.move, &ScoredMove::move) == 0;
  });
  return choose_by_trial(candidates, kResilientTrials,
                         [&](std::span<const Move> moves) { return now.rehearse(moves); });
}

std::vector<Move> StaticPolicy::decide(const Situation& now) const {
  if (!now.first_try()) return {};
  return choose_by_trial(promising_moves(now, kStaticDcsPerClient), kStaticTrials,
                         [&](std::span<const Move> moves) { return now.replay(moves); });
}

}  // namespace eonsim
