// How a plan's groups are dealt to shards, and how many shards or ranks they can keep busy.
#pragma once

#include <cstdint>
#include <string>

#include "eonsim/study/plan.h"

namespace eonsim {

// Shard `number` of `count`, from 1, takes every count-th group.
struct Shard {
  int number = 1;
  int count = 1;

  bool owns(std::uint64_t group) const { return static_cast<int>(group % count) == number - 1; }
};

std::uint64_t runs_of_shard(const Plan& plan, Shard shard);
// Such as "50 groups, and so can keep at most 50 shards or ranks busy".
std::string words_for_groups(std::uint64_t groups);
// Gives a notice if there are more shards than groups, or more ranks than this shard has groups.
void note_idle_workers(const Plan& plan, Shard shard, int ranks, Notices& notices);

}  // namespace eonsim
