// A draft is a network as a file states it. Readers only fill it in, and build_network() applies the same rules to all
// of them.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/network.h"

namespace eonsim {

struct DraftNode {
  std::string id;
  Node node;  // without a name, the id serves
  std::int64_t line = 0;
};

struct DraftLink {
  int from = 0;
  int to = 0;
  std::optional<double> km;
  std::int64_t line = 0;
  std::optional<double> weight = std::nullopt;  // the length of last resort
  int slices = 0;
  int slices_back = 0;  // if the other direction is listed too
  std::vector<Span> spans = {};
  std::vector<Span> spans_back = {};
};

class Draft {
 public:
  Draft(std::string file_name, std::string format_name) : file(std::move(file_name)), format(std::move(format_name)) {}

  // These refuse a repeated id, an unknown node, a length out of range, and whatever passes a limit.
  int add_node(DraftNode node);
  void add_link(const std::string& from, const std::string& to, std::optional<double> km, std::int64_t line);
  // For formats that name nodes only in their links.
  void mention(const std::string& id, std::int64_t line);
  bool has_node(const std::string& id) const;

  std::string file;
  std::string format;
  bool directed = false;
  bool drawing = false;           // the file says that its coordinates are not degrees
  bool zero_is_unplaced = false;  // the format writes a missing place as 0, 0
  std::vector<DraftNode> nodes;
  std::vector<DraftLink> links;

 private:
  std::unordered_map<std::string, int> number_of_id_;
};

struct LengthRules {
  std::optional<double> default_km;
  double route_factor = 1;
};

// Cities, if any, give the nodes their order, coordinates and weight.
Network build_network(Draft draft, const std::optional<Draft>& cities, const LengthRules& rules, ReadContext& context);

}  // namespace eonsim
