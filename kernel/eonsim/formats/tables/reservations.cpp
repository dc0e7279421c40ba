// The ranges are kept in order of link and first slice. A new one then overlaps some other only if it overlaps the last
// that begins before its end.
#include "eonsim/formats/tables/reservations.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>

#include "eonsim/formats/text/csv.h"
#include "eonsim/formats/text/table_specs.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

enum ReservationField : std::uint8_t { kFrom, kTo, kFirst, kCount, kLast };

}  // namespace

TableSpec reservations_spec() {
  const Field first = {.names = {"first", "firstslice", "firstslot", "start"},
                       .numeric = true,
                       .fallback_names = {"startslice", "startslot", "slicestart", "slotstart", "fromslice", "fromslot",
                                          "firstindex", "startindex", "begin"}};
  const Field count = {.names = {"count", "slices", "slots", "width"},
                       .required = false,
                       .numeric = true,
                       .fallback_names = slices_field().names};
  const Field last = {.names = {"last"},
                      .required = false,
                      .numeric = true,
                      .fallback_names = {"lastslice", "lastslot", "end", "endslice", "endslot", "sliceend", "slotend",
                                         "toslice", "toslot", "lastindex", "endindex"}};
  return {"reserved", {from_field(), to_field(), first, count, last}, {{kCount, kLast}}};
}

std::vector<ClosedSlices> read_reservations(Lines lines, ReadContext& context, const Graph& graph,
                                            const std::vector<int>& slices, bool shared_spectrum) {
  Records records(std::move(lines), context);
  CsvReader csv(records, reservations_spec());
  csv.need_header();
  const bool by_count = csv.has_column(kCount);
  if (by_count && csv.has_column(kLast)) context.unused(csv.file(), "columns", {csv.heading(kLast)});
  if (!by_count && !plain_name(csv.heading(kLast)).starts_with("last"))
    context.note(csv.file(), "the slice in the column ", quote(csv.heading(kLast)), " is reserved too");
  const NodeNames names(graph.network());
  struct Row {
    int count;
    LinkId direction;
    std::int64_t line;
  };
  std::map<std::pair<LinkId, int>, Row> taken;  // by link and first slice
  std::set<LinkId> directions;
  std::int64_t parallel = 0;
  while (csv.next()) {
    const int from = csv.node(kFrom, names);
    const std::vector<LinkId> links = graph.between(from, csv.node(kTo, names));
    if (links.empty())
      refuse_at(csv.file(), csv.line(), "no link joins ", quote(csv.text(kFrom)), " and ", quote(csv.text(kTo)));
    parallel += links.size() > 1 ? 1 : 0;
    const auto first = static_cast<int>(csv.whole_number(kFirst, 0, kMaxSlices));
    const auto count = static_cast<int>(by_count ? csv.whole_number(kCount, 1, kMaxSlices)
                                                 : csv.whole_number(kLast, first, kMaxSlices) - first + 1);
    for (const LinkId direction : links) {
      const LinkId link = spectrum_link(direction, shared_spectrum);
      if (first + count > slices[link])
        refuse_at(csv.file(), csv.line(), "slices ", first, " to ", first + count - 1,
                  " do not lie in the link's band of 0 to ", slices[link] - 1);
      directions.insert(direction);
      const auto above = taken.lower_bound({link, first + count});
      if (above != taken.begin() && std::prev(above)->first.first == link) {
        const auto& [place, row] = *std::prev(above);
        if (row.direction != direction && place.second == first && row.count == count)
          continue;  // one channel, listed both ways
        if (place.second + row.count > first)
          refuse_at(csv.file(), csv.line(), "these slices overlap those of line ", row.line);
      }
      taken[{link, first}] = {.count = count, .direction = direction, .line = csv.line()};
    }
  }
  if (taken.empty()) context.note(csv.file(), "it reserves no slices");
  context.count(csv.file(), parallel, "rows for parallel links, which hold on each of them");
  const auto one_way = std::ranges::count_if(directions, [&](LinkId link) { return !directions.contains(link ^ 1U); });
  if (!shared_spectrum)
    context.count(csv.file(), one_way, "links reserved in one direction only, as each has its own spectrum");
  std::vector<ClosedSlices> closed;
  closed.reserve(taken.size());
  for (const auto& [place, row] : taken)
    closed.push_back({.link = place.first, .first = place.second, .count = row.count, .reserved = true});
  return closed;
}

}  // namespace eonsim
