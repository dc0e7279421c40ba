// Ids are brought into a normal form before they are stored or looked up. The limits are checked as a draft grows, so
// that a file that is too large is refused early.
#include "eonsim/formats/networks/draft.h"

#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {

int Draft::add_node(DraftNode node) {
  if (nodes.size() == kMaxNodes)
    refuse_at(file, node.line, "more nodes than the limit of ", kMaxNodes, "; reduce the network");
  node.id = normal_form(node.id);
  node.node.name = normal_form(node.node.name);
  if (node.id.empty()) refuse_at(file, node.line, "a node has no id");
  const auto [known, is_new] = number_of_id_.emplace(node.id, nodes.size());
  if (!is_new)
    refuse_at(file, node.line, "node ", quote(node.id), " is already defined on line ", nodes[known->second].line);
  if (node.node.name.empty()) node.node.name = node.id;
  nodes.push_back(std::move(node));
  return known->second;
}

bool Draft::has_node(const std::string& id) const { return number_of_id_.contains(normal_form(id)); }

void Draft::mention(const std::string& id, std::int64_t line) {
  if (!has_node(id)) add_node({id, {}, line});
}

void Draft::add_link(const std::string& from, const std::string& to, std::optional<double> km, std::int64_t line) {
  if (links.size() == std::size_t{2} * kMaxLinks)
    refuse_at(file, line, "more links than the limit of ", kMaxLinks, "; reduce the network");
  for (const std::string& id : {from, to}) {
    if (!has_node(id)) refuse_at(file, line, "a link leads to the unknown node ", quote(id));
  }
  if (km && !(*km >= 0 && *km <= kMaxLinkKm))
    refuse_at(file, line, "the length '", exact(*km), "' is not from 0 to ", kMaxLinkKm, " km");
  links.push_back(
      {.from = number_of_id_.at(normal_form(from)), .to = number_of_id_.at(normal_form(to)), .km = km, .line = line});
}

}  // namespace eonsim
