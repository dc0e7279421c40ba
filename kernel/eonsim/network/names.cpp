#include "eonsim/network/names.h"

#include <absl/strings/str_replace.h>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string likeness(std::string_view name) { return absl::StrReplaceAll(lower(normal_form(name)), {{", ", ","}}); }

}  // namespace

NodeNames::NodeNames(const Network& network) {
  for (int node = 0; node < std::ssize(network.nodes); ++node) {
    exact_.emplace(normal_form(network.nodes[node].name), node);
    if (const auto [entry, is_new] = similar_.emplace(likeness(network.nodes[node].name), node); !is_new)
      entry->second = -1;
  }
}

int NodeNames::find_similar(std::string_view name) const {
  if (const auto found = exact_.find(normal_form(name)); found != exact_.end()) return found->second;
  const auto found = similar_.find(likeness(name));
  return found != similar_.end() ? found->second : -1;
}

int NodeNames::of_flag(std::string_view name, std::string_view flag) const {
  const int node = find(name) >= 0 ? find(name) : find(unquoted_item(name));
  if (node < 0) refuse(flag, ": ", unknown_node(name));
  return node;
}

std::vector<int> NodeNames::of_list(std::string_view names, std::string_view flag) const {
  const std::vector<std::string> items = split_list(names, ',');
  std::vector<int> nodes;
  for (auto first = items.begin(); first != items.end();) {
    // The longest name wins: "Washington, DC" over "Washington".
    auto last = first + std::min<std::ptrdiff_t>(items.end() - first, 8);
    while (last - first > 1 && find(join({first, last}, ", ")) < 0) --last;
    nodes.push_back(of_flag(join({first, last}, ", "), flag));
    first = last;
  }
  return nodes;
}

std::string unknown_node(std::string_view name) {
  return cat("unknown node ", quote(name), "; 'eonsim network' lists the nodes");
}

}  // namespace eonsim
