// The first row is taken for counts only if both of its numbers agree with the other rows. The draft is then built
// again without it, since the row has added nodes too.
#include "eonsim/formats/networks/count_row.h"

#include <set>
#include <span>
#include <utility>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// The nodes that some links join.
struct LinkedNodes {
  std::set<int> numbers;
  std::set<std::string> other_names;
};

LinkedNodes linked_nodes(const Draft& draft, std::span<const DraftLink> links) {
  LinkedNodes nodes;
  for (const DraftLink& link : links) {
    for (const int end : {link.from, link.to}) {
      const std::string& id = draft.nodes[end].id;
      if (const auto number = to_number<int>(id); number && std::to_string(*number) == id) {
        nodes.numbers.insert(*number);
      } else {
        nodes.other_names.insert(id);
      }
    }
  }
  return nodes;
}

// Numbers run from 0 or from 1, and may leave out nodes that have no link. Names must be complete.
bool fit_count(const LinkedNodes& nodes, int count) {
  if (nodes.numbers.empty()) return std::ssize(nodes.other_names) == count;
  const int lowest = *nodes.numbers.begin();
  const int highest = *nodes.numbers.rbegin();
  return nodes.other_names.empty() && lowest >= 0 && highest <= (lowest == 0 ? count - 1 : count);
}

}  // namespace

void drop_count_row(Draft& draft, ReadContext& context) {
  if (draft.format != "edge list" || draft.links.size() < 2 || draft.links[0].km) return;
  const std::int64_t line = draft.links[0].line;
  const int node_count = to_number<int>(draft.nodes[draft.links[0].from].id).value_or(0);
  const int link_count = to_number<int>(draft.nodes[draft.links[0].to].id).value_or(0);
  const auto links = std::span(draft.links).subspan(1);
  const LinkedNodes linked = linked_nodes(draft, links);
  if (node_count < 2 || node_count > kMaxNodes || !fit_count(linked, node_count)) return;

  const char* remedy = "if it is a link, put the header 'from to' above it";
  if (link_count != std::ssize(links)) {
    // If the first number is right, and the second lies beyond all nodes, the row is hardly a link.
    if (std::ssize(linked.numbers) == node_count && link_count > *linked.numbers.rbegin() + 1) {
      refuse_at(draft.file, line, "this row seems to announce ", link_count, " links, but ", links.size(), " follow; ",
                remedy);
    }
    return;
  }
  context.note(draft.file, "line ", line, " is read as the numbers of nodes and links; ", remedy);

  // Numbered nodes come in the order of their numbers, as they do in such a list with lengths.
  Draft rest(draft.file, draft.format);
  if (!linked.numbers.empty()) {
    const int first = linked.numbers.contains(0) ? 0 : 1;
    for (int k = 0; k < node_count; ++k) rest.mention(std::to_string(first + k), line);
  }
  for (const DraftLink& link : links) {
    const std::string& from = draft.nodes[link.from].id;
    const std::string& to = draft.nodes[link.to].id;
    rest.mention(from, link.line);
    rest.mention(to, link.line);
    rest.add_link(from, to, link.km, link.line);
  }
  draft = std::move(rest);
}

}  // namespace eonsim
