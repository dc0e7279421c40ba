// GML, GraphML, JSON and others describe nodes and links by named attributes. Their readers share this class, so that
// all accept the same names and units.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "eonsim/formats/networks/draft.h"
#include "eonsim/formats/text/tree.h"

namespace eonsim {

// Fills a draft from nodes and links that are records of attributes, and names the attributes that it does not use.
class Attributes {
 public:
  Attributes(Draft& draft, ReadContext& context);

  // The graph's own attributes may give the unit of all lengths.
  void describe(const Tree& graph);
  void add_node(const Tree& record);
  void add_link(const Tree& record);
  void finish();

  // From a latitude and a longitude under any of their usual names.
  std::optional<Place> place_of(const Tree& record);
  // In the unit that the length's name, the record or else the graph gives.
  std::optional<double> km_of(const Tree& record);
  // For an attribute that the caller has read itself.
  void mark_used(const Tree& attribute) { taken_.insert(&attribute); }
  // Collects the record's numeric attributes that were not read, for the notice that finish() gives.
  void note_rest(const Tree& record);

 private:
  const Tree* take(const Tree& record, const Field& field);
  std::string take_text(const Tree& record, std::initializer_list<std::string_view> keys);
  std::string take_unit(const Tree& record);
  // Of one core and band, from a number or from a list of equal ones.
  int slices_of(const Tree& attribute);

  Draft& draft_;
  ReadContext& context_;
  Field name_, km_, slices_, latitude_, longitude_;
  std::string graph_unit_;
  std::size_t slice_counts_per_link_ = 0;  // 0 until a link gives its slices
  std::set<const Tree*> taken_;
  std::set<std::string> choices_met_;
  std::set<std::string> unused_;
};

}  // namespace eonsim
