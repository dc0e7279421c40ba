// Records of equal length are paired first. Among parallel links, those that are left are paired so that their lengths
// differ least.
#include "eonsim/formats/networks/directions.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>

#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

// Two records in opposite directions, as positions in the draft's links. The first comes first in the file.
using RecordPair = std::pair<std::size_t, std::size_t>;

std::vector<RecordPair> pairs_of_equal_length(const std::vector<DraftLink>& links) {
  std::vector<RecordPair> pairs;
  std::multimap<std::tuple<int, int, double>, std::size_t> waiting;
  for (std::size_t k = 0; k < links.size(); ++k) {
    const double km = links[k].km.value_or(-1);
    const std::tuple reverse(links[k].to, links[k].from, km);
    const auto partner = waiting.lower_bound(reverse);
    if (partner == waiting.end() || partner->first != reverse) {
      waiting.emplace(std::tuple(links[k].from, links[k].to, km), k);
      continue;
    }
    pairs.emplace_back(partner->second, k);
    waiting.erase(partner);
  }
  return pairs;
}

// Gives each of `few` a partner among `many`, so that the differences add up to the least. Both are sorted. The best
// partners then come in the same order, and it only remains to choose which of `many` to pass over.
std::vector<std::size_t> closest_partners(const std::vector<double>& few, const std::vector<double>& many) {
  assert(few.size() <= many.size());
  const std::size_t spare = many.size() - few.size();
  // After round k, least[s] is the least sum for few[0 … k], with at most s of `many` passed over.
  std::vector<double> least(spare + 1, 0);
  std::vector<std::vector<bool>> is_partner(few.size(), std::vector<bool>(spare + 1));
  for (std::size_t k = 0; k < few.size(); ++k) {
    for (std::size_t skipped = 0; skipped <= spare; ++skipped) {
      const double sum = least[skipped] + std::abs(few[k] - many[k + skipped]);
      const bool is_best = skipped == 0 || sum < least[skipped - 1];
      is_partner[k][skipped] = is_best;
      least[skipped] = is_best ? sum : least[skipped - 1];
    }
  }
  std::vector<std::size_t> partners(few.size());
  std::size_t skipped = spare;
  for (std::size_t k = few.size(); k-- > 0;) {
    while (!is_partner[k][skipped]) --skipped;
    partners[k] = k + skipped;
  }
  return partners;
}

// Parallel lines are measured a little differently each way, and may be listed in any order.
std::vector<RecordPair> pairs_of_like_length(const std::vector<DraftLink>& links, const std::vector<bool>& paired) {
  const auto km_of = [&](std::size_t record) { return links[record].km.value_or(0); };
  const auto lengths_of = [&](const std::vector<std::size_t>& records) {
    std::vector<double> lengths(records.size());
    std::ranges::transform(records, lengths.begin(), km_of);
    return lengths;
  };
  std::map<std::pair<int, int>, std::vector<std::size_t>> records_of_ends;
  for (std::size_t k = 0; k < links.size(); ++k) {
    if (!paired[k]) records_of_ends[{links[k].from, links[k].to}].push_back(k);
  }
  for (auto& [ends, records] : records_of_ends) std::ranges::stable_sort(records, {}, km_of);

  std::vector<RecordPair> pairs;
  for (const auto& [ends, forward] : records_of_ends) {
    const auto reverse = records_of_ends.find({ends.second, ends.first});
    if (ends.first > ends.second || reverse == records_of_ends.end()) continue;
    const std::vector<std::size_t>& backward = reverse->second;
    const std::vector<std::size_t>& few = forward.size() <= backward.size() ? forward : backward;
    const std::vector<std::size_t>& many = forward.size() <= backward.size() ? backward : forward;
    const std::vector<std::size_t> partners = closest_partners(lengths_of(few), lengths_of(many));
    for (std::size_t k = 0; k < few.size(); ++k) pairs.emplace_back(std::minmax(few[k], many[partners[k]]));
  }
  return pairs;
}

}  // namespace

void merge_directions(Draft& draft, ReadContext& context) {
  auto& links = draft.links;
  const auto self_loops = std::erase_if(links, [](const DraftLink& link) { return link.from == link.to; });
  context.count(draft.file, static_cast<std::int64_t>(self_loops), "self-loops dropped");
  // For each two nodes, the records in one direction less those in the other.
  std::map<std::pair<int, int>, int> balance;
  for (const DraftLink& link : links) balance[std::minmax(link.from, link.to)] += link.from < link.to ? 1 : -1;
  const bool directed =
      draft.directed || std::ranges::all_of(balance, [](const auto& pair) { return pair.second == 0; });

  std::vector<bool> paired(links.size());
  std::vector<bool> dropped(links.size());
  const auto merge = [&](const std::vector<RecordPair>& pairs, std::string_view notice, NoticeKind kind) {
    for (const auto& [first, second] : pairs) {
      DraftLink& kept = links[first];
      const DraftLink& reverse = links[second];
      if (reverse.km) kept.km = (kept.km.value_or(*reverse.km) + *reverse.km) / 2;
      kept.slices_back = reverse.slices;
      kept.spans_back = reverse.spans;
      paired[first] = true;
      paired[second] = true;
      dropped[second] = true;
    }
    context.count(draft.file, std::ssize(pairs), notice, kind);
  };
  merge(pairs_of_equal_length(links), "links listed once for each direction, and read as one",
        NoticeKind::kMergedDirections);
  if (directed)
    merge(pairs_of_like_length(links, paired), "links with another length in each direction, given the mean",
          NoticeKind::kGeneral);
  if (draft.directed)
    context.count(draft.file, std::count(paired.begin(), paired.end(), false), "one-way links, taken to run both ways");

  std::vector<DraftLink> kept;
  for (std::size_t k = 0; k < links.size(); ++k) {
    if (!dropped[k]) kept.push_back(links[k]);
  }
  links = std::move(kept);
  context.count(draft.file, std::ssize(links) - std::ssize(balance), "parallel links, each kept with its own spectrum");
  if (links.size() > kMaxLinks)
    refuse_at(draft.file, links[kMaxLinks].line, "more links than the limit of ", kMaxLinks, "; reduce the network");
}

}  // namespace eonsim
