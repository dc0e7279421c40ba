// A group is never split, so their number limits the workers.
#include "eonsim/study/shards.h"

#include <utility>

namespace eonsim {

std::uint64_t runs_of_shard(const Plan& plan, Shard shard) {
  if (shard.count == 1) return plan.runs();
  std::uint64_t runs = 0;
  for (std::uint64_t group = shard.number - 1; group < plan.groups(); group += shard.count)
    runs += plan.group(group).count;
  return runs;
}

std::string words_for_groups(std::uint64_t groups) {
  if (groups == 1) return "1 group, and so can keep only 1 shard or rank busy";
  return cat(groups, " groups, and so can keep at most ", groups, " shards or ranks busy");
}

void note_idle_workers(const Plan& plan, Shard shard, int ranks, Notices& notices) {
  const std::uint64_t own_groups = (plan.groups() + shard.count - shard.number) / shard.count;
  if (std::cmp_greater(shard.count, plan.groups())) {
    notices.give(cat("--shard: ", own_groups == 0 ? "this shard is empty, like all" : "the shards are empty",
                     " past number ", plan.groups(), ". The runs form ", words_for_groups(plan.groups())));
  }
  if (own_groups > 0 && std::cmp_greater(ranks, own_groups)) {
    notices.give(cat("only ", own_groups, " of the ", ranks, " ranks can have work. ",
                     shard.count > 1 ? "This shard's" : "The", " runs form ", words_for_groups(own_groups)));
  }
}

}  // namespace eonsim
