// Finds the node that a user means, from a name in a flag or a file, or from a position in a table without labels.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <string>
#include <string_view>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

// Finds nodes by name, in any Unicode form, and in any letter case that leaves no doubt.
class NodeNames {
 public:
  explicit NodeNames(const Network& network);

  // −1 for an unknown name.
  int find(std::string_view name) const {
    const auto found = exact_.find(absl::string_view(name.data(), name.size()));
    return found != exact_.end() ? found->second : find_similar(name);
  }
  // These refuse an unknown name, in the name of the flag. In a list, a name may hold commas, quoted or not.
  int of_flag(std::string_view name, std::string_view flag) const;
  std::vector<int> of_list(std::string_view names, std::string_view flag) const;

 private:
  int find_similar(std::string_view name) const;

  absl::flat_hash_map<std::string, int> exact_;
  absl::flat_hash_map<std::string, int> similar_;  // −1 where two names are alike
};

// The node that each position stands for, in a table that knows nodes by position alone. Where all names are whole
// numbers, positions follow those numbers. Otherwise they follow the network's own order.
class NodePositions {
 public:
  explicit NodePositions(const Network& network);

  int node_at(std::size_t position) const { return node_of_position_[position]; }
  // For a notice, as in "the order of their numbers".
  const char* order() const;

 private:
  std::vector<int> node_of_position_;
  bool numbered_ = false;
};

// One spelling for all letter cases and Unicode forms of a name.
std::string fold_case(std::string_view name);

// The complaint about a name that is no node's.
std::string unknown_node(std::string_view name);

}  // namespace eonsim
