// Each attribute that is read is marked as taken. What is left of a record afterwards goes into one notice.
#include "eonsim/formats/networks/attributes.h"

#include <algorithm>
#include <utility>

#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// igraph and R write NaN or NA for a value that is missing.
bool is_blank(const Tree& leaf) {
  const std::string text = lower(trim(leaf.text));
  return leaf.children.empty() && (text.empty() || text == "nan" || text == "na" || text == "none");
}

// NetworkX writes a tuple as a list.
std::string canonical(const Tree& value) {
  std::vector<std::string> parts;
  parts.reserve(value.children.size());
  for (const Tree& child : value.children) parts.push_back(canonical(child));
  return parts.empty() || !value.children[0].key.empty() ? std::string(trim(value.text))
                                                         : cat('(', join(parts, ", "), ')');
}

// Flex Net Sim nests a link's slots by band, by core and by mode.
void collect_leaves(const Tree& value, std::vector<const Tree*>& leaves) {
  if (value.children.empty()) leaves.push_back(&value);
  for (const Tree& child : value.children) collect_leaves(child, leaves);
}

}  // namespace

Attributes::Attributes(Draft& draft, ReadContext& context)
    : draft_(draft),
      context_(context),
      name_(context.field("network", {{"name"}})),
      km_(context.field("network", km_field())),
      slices_(context.field("network", slices_field())),
      latitude_(context.field("network", latitude_field())),
      longitude_(context.field("network", longitude_field())) {}

const Tree* Attributes::take(const Tree& record, const Field& field) {
  if (field.chosen == "none") return nullptr;
  for (const bool chosen : {true, false}) {
    for (const Tree& child : record.children) {
      if (is_blank(child) || !(chosen ? field.match_chosen(child.key) : field.match(child.key))) continue;
      // Beside the chosen attribute, the usual one must not stand in for a few records.
      if (!chosen && choices_met_.contains(field.chosen)) return nullptr;
      if (chosen) choices_met_.insert(field.chosen);
      taken_.insert(&child);
      return &child;
    }
  }
  return nullptr;
}

std::string Attributes::take_text(const Tree& record, std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    const Tree* child = record.find(key);
    if (child == nullptr || canonical(*child).empty()) continue;
    taken_.insert(child);
    return canonical(*child);
  }
  return "";
}

std::string Attributes::take_unit(const Tree& record) {
  return take_text(record, {"length_units", "length_unit", "distance_unit", "units", "unit"});
}

void Attributes::describe(const Tree& graph) {
  graph_unit_ = take_unit(graph);
  taken_.clear();
}

std::optional<Place> Attributes::place_of(const Tree& record) {
  const Tree* latitude = take(record, latitude_);
  const Tree* longitude = take(record, longitude_);
  if (latitude == nullptr || longitude == nullptr) return std::nullopt;
  return Place{number_of(draft_.file, *latitude), number_of(draft_.file, *longitude)};
}

std::optional<double> Attributes::km_of(const Tree& record) {
  const Tree* length = take(record, km_);
  if (length == nullptr) return std::nullopt;
  std::string unit = take_unit(record);
  if (unit.empty()) unit = graph_unit_;
  if (km_.chosen.starts_with(':')) unit = km_.chosen.substr(1);
  const auto [number, in_text] = split_unit(trim(length->text));
  const bool bare = km_.is_bare(length->key) || (!km_.match(length->key) && km_.chosen.find(':') == std::string::npos);
  if (!in_text.empty() || !bare) unit = in_text;
  std::optional<double> scale;
  if (unit.empty()) {
    scale = km_.match_chosen(length->key);
    if (!scale) scale = km_.match(length->key);
  } else {
    scale = in_km(unit);
  }
  if (!scale) refuse_at(draft_.file, length->line, "unknown unit of length ", quote(unit), "; use km, m or miles");
  return number_of(draft_.file, {length->key, std::string(number), {}, length->line}) * *scale;
}

void Attributes::note_rest(const Tree& record) {
  for (const Tree& child : record.children) {
    const bool was_taken = std::ranges::any_of(taken_, [&](const Tree* taken) { return taken->key == child.key; });
    // Only a number could have changed a result.
    const bool counts = !child.children.empty() || to_number<double>(split_unit(trim(child.text)).first);
    if (!was_taken && counts && !is_remark(child.key)) unused_.insert(child.key);
  }
  taken_.clear();
}

void Attributes::add_node(const Tree& record) {
  std::optional<Place> place = place_of(record);
  if (const Tree* position = record.find("pos"); !place && position != nullptr && position->children.size() == 2) {
    place = {number_of(draft_.file, position->children[1]), number_of(draft_.file, position->children[0])};
    taken_.insert(position);
  }
  const Tree* chosen = name_.chosen.empty() ? nullptr : take(record, name_);
  std::string id = take_text(record, {"id", "label", "name"});
  std::string name = chosen != nullptr ? canonical(*chosen) : take_text(record, {"label", "name"});
  draft_.add_node({.id = std::move(id), .node = {std::move(name), place}, .line = record.line});
  note_rest(record);
}

int Attributes::slices_of(const Tree& attribute) {
  std::vector<const Tree*> leaves;
  collect_leaves(attribute, leaves);
  const double count = number_of(draft_.file, *leaves[0]);
  for (const Tree* leaf : leaves) {
    if (number_of(draft_.file, *leaf) != count) {
      refuse_at(draft_.file, leaf->line, "the link's cores, modes or bands differ in their ", quote(attribute.key),
                ", and eonsim gives them all the same number; leave out --link-slices");
    }
  }
  if (slice_counts_per_link_ != 0 && slice_counts_per_link_ != leaves.size()) {
    refuse_at(draft_.file, attribute.line, "this link has ", leaves.size(),
              " cores, modes or bands and an earlier one ", slice_counts_per_link_,
              ", but eonsim gives all links the same number; leave out --link-slices");
  }
  slice_counts_per_link_ = leaves.size();

  const double slices = count * slices_.match(attribute.key).value_or(1);
  if (slices < 1 || slices > kMaxSlices || slices != std::trunc(slices))
    refuse_at(draft_.file, leaves[0]->line, quote(leaves[0]->text), " is not a whole number of slices from 1 to ",
              kMaxSlices);
  return static_cast<int>(slices);
}

void Attributes::add_link(const Tree& record) {
  const std::string from = take_text(record, {"source", "src", "from"});
  const std::string to = take_text(record, {"target", "dst", "to"});
  if (from.empty() || to.empty()) refuse_at(draft_.file, record.line, "a link needs a source and a target");
  draft_.add_link(from, to, km_of(record), record.line);
  if (const Tree* own = take(record, slices_)) draft_.links.back().slices = slices_of(*own);
  if (!km_.match_chosen("weight")) draft_.links.back().weight = to_number<double>(take_text(record, {"weight"}));
  note_rest(record);
}

void Attributes::finish() {
  if (!km_.chosen.empty() && km_.chosen != "none" && !km_.chosen.starts_with(':') && !choices_met_.contains(km_.chosen))
    refuse_flag("columns", "no link of ", draft_.file, " has the attribute ", quote(km_.chosen));
  if (slice_counts_per_link_ > 1) {
    context_.note(draft_.file, "each link lists its slices for ", slice_counts_per_link_,
                  " cores, modes or bands. They are read as those of one; --cores and --bands say how many a run has");
  }
  context_.unused(draft_.file, "attributes", {unused_.begin(), unused_.end()});
}

}  // namespace eonsim
