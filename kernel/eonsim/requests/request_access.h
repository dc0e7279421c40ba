// Opens a Request to the built-in heuristics that hand it to a vector kernel. Plug-ins have only the checked interface.
#pragma once

#include <optional>

#include "eonsim/plugins.h"
#include "eonsim/requests/candidate_batch.h"

namespace eonsim {

struct RequestAccess {
  static CandidateBatch candidates(const Request& request);
  static int pair(const Request& request) { return request.pair_; }
};

inline std::optional<Channel> channel_of(const Choice& choice) {
  if (choice.rank < 0) return std::nullopt;
  return Channel{.path = choice.rank, .first = choice.first, .width = choice.width};
}

}  // namespace eonsim
