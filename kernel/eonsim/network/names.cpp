// A name is looked up as it is, then in Unicode's normal form, and last without regard to case or to a space after a
// comma. That last form counts only if it belongs to a single node.
#include "eonsim/network/names.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

std::string loose_spelling(std::string_view name) { return absl::StrReplaceAll(fold_case(name), {{", ", ","}}); }

}  // namespace

NodeNames::NodeNames(const Network& network) {
  for (int node = 0; node < std::ssize(network.nodes); ++node) {
    exact_.emplace(normal_form(network.nodes[node].name), node);
    const auto [entry, is_new] = similar_.emplace(loose_spelling(network.nodes[node].name), node);
    if (!is_new) entry->second = -1;
  }
}

int NodeNames::find_similar(std::string_view name) const {
  if (const auto found = exact_.find(normal_form(name)); found != exact_.end()) return found->second;
  const auto found = similar_.find(loose_spelling(name));
  return found != similar_.end() ? found->second : -1;
}

int NodeNames::of_flag(std::string_view name, std::string_view flag) const {
  const int node = find(name) >= 0 ? find(name) : find(unquoted_item(name));
  if (node < 0) refuse_flag(flag, unknown_node(name));
  return node;
}

std::vector<int> NodeNames::of_list(std::string_view names, std::string_view flag) const {
  constexpr std::ptrdiff_t kMostItemsInName = 8;
  const std::vector<std::string> items = split_list(names, ',');
  std::vector<int> nodes;
  for (auto first = items.begin(); first != items.end();) {
    // The longest name wins: "Washington, DC" over "Washington".
    auto last = first + std::min<std::ptrdiff_t>(items.end() - first, kMostItemsInName);
    while (last - first > 1 && find(join({first, last}, ", ")) < 0) --last;
    nodes.push_back(of_flag(join({first, last}, ", "), flag));
    first = last;
  }
  return nodes;
}

NodePositions::NodePositions(const Network& network) : node_of_position_(network.nodes.size()) {
  std::iota(node_of_position_.begin(), node_of_position_.end(), 0);
  std::vector<std::int64_t> number_of_node;
  for (const Node& node : network.nodes) {
    const auto number = to_number<std::int64_t>(node.name);
    if (!number) return;
    number_of_node.push_back(*number);
  }
  numbered_ = true;
  std::ranges::stable_sort(node_of_position_, {}, [&](int node) { return number_of_node[node]; });
}

const char* NodePositions::order() const {
  return numbered_ ? "the order of their numbers" : "the order that 'eonsim network' lists";
}

std::string fold_case(std::string_view name) {
  if (std::ranges::all_of(name, [](char c) { return absl::ascii_isascii(c); })) return lower(name);
  utf8proc_uint8_t* folded = nullptr;
  const auto options =
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
  const auto length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()), std::ssize(name), &folded, options);
  const std::string text = length < 0 ? lower(name) : std::string(reinterpret_cast<const char*>(folded), length);
  std::free(folded);
  // The capital of Turkish İzmir folds to an i with a second dot, which nobody types.
  return absl::StrReplaceAll(text, {{"i\u0307", "i"}});
}

std::string unknown_node(std::string_view name) {
  return cat("unknown node ", quote(name), "; 'eonsim network' lists the nodes");
}

}  // namespace eonsim
