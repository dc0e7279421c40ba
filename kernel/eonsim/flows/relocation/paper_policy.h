// The paper's 21 relocation policies are one class. A pair rule picks two DCs, and a client rule picks the client that
// moves from the first to the second (docs/reference/model.md).
#pragma once

#include <cstdint>
#include <optional>

#include "eonsim/plugins.h"

namespace eonsim {

enum class PairRule : std::uint8_t { kRejection, kTraffic, kHybrid };
enum class ClientRule : std::uint8_t {
  kRandom,
  kLeastRejected,
  kMostRejected,
  kLeastTraffic,
  kMostTraffic,
  kNearest,
  kFarthest
};

class PaperPolicy final : public Policy {
 public:
  PaperPolicy(PairRule pair_rule, ClientRule client_rule) : pair_rule_(pair_rule), client_rule_(client_rule) {}
  std::vector<Move> decide(const Situation& now) const override;

 private:
  struct DcPair {
    int from;
    int to;
  };

  std::optional<DcPair> choose_dcs(const Situation& now) const;
  // The client with the least key moves. The random rule has no key.
  double key(const Situation& now, int client, DcPair dcs) const;

  PairRule pair_rule_;
  ClientRule client_rule_;
};

}  // namespace eonsim
