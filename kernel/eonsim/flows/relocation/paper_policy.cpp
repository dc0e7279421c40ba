// The names follow the model: r is a DC's rejected traffic R, q is its forecast traffic Q, and dr and dq are
// differences between two DCs. Of equal candidates the first is kept, so ties go to the lower node numbers.
#include "eonsim/flows/relocation/paper_policy.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace eonsim {

std::optional<PaperPolicy::DcPair> PaperPolicy::choose_dcs(const Situation& now) const {
  const auto dcs = now.dcs();
  std::vector<double> r(dcs.size());
  std::vector<double> q(dcs.size());
  for (std::size_t k = 0; k < dcs.size(); ++k) {
    r[k] = now.rejected(dcs[k]);
    q[k] = pair_rule_ == PairRule::kRejection ? 0 : now.forecast(dcs[k]);
  }
  const double beta_r = now.beta_r();
  const double beta_t = now.beta_t();
  const double r_threshold = beta_r * std::accumulate(r.begin(), r.end(), 0.0);
  const double q_threshold = beta_t * std::accumulate(q.begin(), q.end(), 0.0);
  constexpr double kUnqualified = -1;
  const auto score = [&](double dr, double dq) {
    if (pair_rule_ == PairRule::kRejection) return dr > r_threshold ? dr : kUnqualified;
    if (pair_rule_ == PairRule::kTraffic) return dq > q_threshold ? dq : kUnqualified;
    const bool passes_both = dr > r_threshold && std::abs(dq) > q_threshold;
    return passes_both ? beta_r * dr + beta_t * std::abs(dq) : kUnqualified;
  };

  std::optional<DcPair> winner;
  double highest = kUnqualified;
  for (std::size_t a = 0; a < dcs.size(); ++a) {
    for (std::size_t b = 0; b < dcs.size(); ++b) {
      const double points = score(r[a] - r[b], q[a] - q[b]);
      if (points <= highest || !now.reaches(dcs[a], dcs[b])) continue;
      highest = points;
      winner = DcPair{.from = dcs[a], .to = dcs[b]};
    }
  }
  return winner;
}

double PaperPolicy::key(const Situation& now, int client, DcPair dcs) const {
  switch (client_rule_) {
    case ClientRule::kLeastRejected:
      return now.rejected(client);
    case ClientRule::kMostRejected:
      return -now.rejected(client);
    case ClientRule::kLeastTraffic:
      return now.forecast(client);
    case ClientRule::kMostTraffic:
      return -now.forecast(client);
    case ClientRule::kNearest:
      return static_cast<double>(now.path_metres(client, dcs.to));
    default:  // kFarthest
      return -static_cast<double>(now.path_metres(client, dcs.from));
  }
}

std::vector<Move> PaperPolicy::decide(const Situation& now) const {
  const auto dcs = choose_dcs(now);
  if (!dcs) return {};
  std::vector<int> clients;
  for (int node = 0; node < now.nodes(); ++node) {
    if (now.dc_of(node) == dcs->from) clients.push_back(node);
  }
  if (clients.empty()) return {};
  if (client_rule_ == ClientRule::kRandom) {
    const auto drawn = static_cast<std::size_t>(now.random() * static_cast<double>(clients.size()));
    return {Move{.client = clients[drawn], .dc = dcs->to}};
  }
  const int chosen = *std::ranges::min_element(clients, {}, [&](int client) { return key(now, client, *dcs); });
  return {Move{.client = chosen, .dc = dcs->to}};
}

}  // namespace eonsim
