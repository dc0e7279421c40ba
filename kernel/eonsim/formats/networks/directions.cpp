#include "eonsim/formats/networks/directions.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "eonsim/support/limits.h"

namespace eonsim {

void merge_directions(Draft& draft, Reading& reading) {
  auto& links = draft.links;
  reading.count(
      draft.file,
      static_cast<std::int64_t>(std::erase_if(links, [](const DraftLink& link) { return link.from == link.to; })),
      "self-loops dropped");
  std::map<std::pair<int, int>, int> balance;
  for (const DraftLink& link : links) balance[std::minmax(link.from, link.to)] += link.from < link.to ? 1 : -1;
  const bool directed =
      draft.directed || std::ranges::all_of(balance, [](const auto& pair) { return pair.second == 0; });

  std::vector<bool> paired(links.size());
  std::vector<bool> dropped(links.size());
  const auto pair_up = [&](bool by_length) {
    std::multimap<std::tuple<int, int, double>, std::size_t> waiting;
    int count = 0;
    for (std::size_t k = 0; k < links.size(); ++k) {
      if (paired[k]) continue;
      const double km = by_length ? links[k].km.value_or(-1) : 0;
      const std::tuple reverse(links[k].to, links[k].from, km);
      const auto partner = waiting.lower_bound(reverse);
      if (partner == waiting.end() || partner->first != reverse) {
        waiting.emplace(std::tuple(links[k].from, links[k].to, km), k);
        continue;
      }
      auto& kept = links[partner->second].km;
      if (links[k].km) kept = (kept.value_or(*links[k].km) + *links[k].km) / 2;
      links[partner->second].slices_back = links[k].slices;
      links[partner->second].spans_back = links[k].spans;
      paired[partner->second] = paired[k] = dropped[k] = true;
      waiting.erase(partner);
      ++count;
    }
    return count;
  };
  reading.count(draft.file, pair_up(true), "links listed once for each direction, and read as one");
  if (directed)
    reading.count(draft.file, pair_up(false), "links with another length in each direction, given the mean");
  if (draft.directed)
    reading.count(draft.file, std::count(paired.begin(), paired.end(), false), "one-way links, taken to run both ways");

  std::vector<DraftLink> kept;
  for (std::size_t k = 0; k < links.size(); ++k) {
    if (!dropped[k]) kept.push_back(links[k]);
  }
  links = std::move(kept);
  reading.count(draft.file, std::ssize(links) - std::ssize(balance), "parallel links, each kept with its own spectrum");
  if (links.size() > kMaxLinks)
    refuse_at(draft.file, links[kMaxLinks].line, "more links than the limit of ", kMaxLinks, "; reduce the network");
}

}  // namespace eonsim
