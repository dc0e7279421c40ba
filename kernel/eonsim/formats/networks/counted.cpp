// Reads two formats that begin with their numbers of nodes and links: optical-rl-gym's list and the Wrocław matrix.
#include "eonsim/formats/networks/readers.h"
#include "eonsim/formats/text/tokens.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

int take_count(const std::string& file, Tokens& tokens, const char* what, int most) {
  const int line = tokens.line();
  const double count = tokens.take_number(cat("a number of ", what));
  if (count < 0 || count != std::trunc(count)) refuse_at(file, line, "'", count, "' is not a number of ", what);
  if (count > most) refuse_at(file, line, "more ", what, " than the limit of ", most, "; reduce the network");
  return static_cast<int>(count);
}

// A list has two or three columns, and so has the matrix of as many nodes. But a matrix is square, with zeros on its
// diagonal.
bool is_matrix(Tokens tokens, int nodes) {
  const int line = tokens.line();
  std::vector<std::string_view> values;
  int columns = 0;
  constexpr std::size_t kEnoughValues = 10;  // one more than a matrix of three nodes has
  while (!tokens.done() && (tokens.line() == line || values.size() < kEnoughValues)) {
    if (tokens.line() == line) ++columns;
    if (columns > 3) return true;
    values.push_back(tokens.take(""));
  }
  const auto zero = [&](std::size_t k) { return to_number<double>(values[k]) == 0; };
  if (columns == 2) return nodes == 2 && values.size() > 2 && zero(0);
  return columns != 3 || (nodes == 3 && values.size() == 9 && zero(0) && zero(4) && zero(8));
}

void read_matrix(Draft& draft, Tokens& tokens, int nodes) {
  draft.directed = true;
  for (int k = 0; k < nodes; ++k) draft.mention(std::to_string(k), 1);
  for (int from = 0; from < nodes; ++from) {
    const int line = tokens.line();
    for (int to = 0; to < nodes; ++to) {
      if (tokens.line() != line) refuse_at(draft.file, line, "the row has ", to, " values, not ", nodes);
      const double km = tokens.take_number("a length");
      if (km != 0) draft.add_link(std::to_string(from), std::to_string(to), km, line);
    }
    if (!tokens.done() && tokens.line() == line)
      refuse_at(draft.file, line, "the row has more than ", nodes, " values");
  }
}

struct ListedLink {
  std::string from;
  std::string to;
  std::optional<double> km;
  int line = 0;
};

ListedLink take_link(const std::string& file, Tokens& tokens) {
  ListedLink link;
  link.line = tokens.line();
  const auto row_goes_on = [&] { return !tokens.done() && tokens.line() == link.line; };
  link.from = tokens.take("a link");
  if (!row_goes_on()) refuse_at(file, link.line, "a link needs two nodes");
  link.to = tokens.take("a node");
  if (row_goes_on()) link.km = tokens.take_number("a length");
  return link;
}

// The nodes are numbered from 0 if a link names that one, and otherwise from 1.
void read_list(Draft& draft, Tokens& tokens, int nodes, int links) {
  std::vector<ListedLink> listed;
  listed.reserve(links);
  bool from_zero = false;
  for (int k = 0; k < links; ++k) {
    const ListedLink& link = listed.emplace_back(take_link(draft.file, tokens));
    from_zero |= link.from == "0" || link.to == "0";
  }
  for (int k = 0; k < nodes; ++k) draft.mention(std::to_string(from_zero ? k : k + 1), 1);
  for (const ListedLink& link : listed) draft.add_link(link.from, link.to, link.km, link.line);
}

}  // namespace

// Two counts, on a line each or both on one, and then rows that are longer.
bool has_counts(const std::string& file, std::string_view text) {
  // A quote near the start speaks for a table, and the tokeniser would refuse one that is never closed.
  constexpr std::size_t kStartBytes = 200;
  if (text.find('"') < kStartBytes) return false;
  Tokens tokens(file, text);
  const int first_line = tokens.line();
  int line = 0;
  for (int count = 0; count < 2; ++count) {
    line = tokens.line();
    if (!to_number<std::uint64_t>(tokens.peek())) return false;
    tokens.take("");
  }
  if (tokens.done() || tokens.line() == line) return tokens.done() && line != first_line;
  const int next_line = tokens.line();
  int values = 0;
  for (; !tokens.done() && tokens.line() == next_line && to_number<double>(tokens.peek()); ++values) tokens.take("");
  return line != first_line ? values > 0 : values > 2;
}

Draft read_counted(const std::string& file, std::string_view text, ReadContext& context) {
  Tokens tokens(file, text);
  const int nodes = take_count(file, tokens, "nodes", kMaxNodes);
  const int links_line = tokens.line();
  const int links = take_count(file, tokens, "links", 2 * kMaxLinks);
  const bool matrix = is_matrix(tokens, nodes);
  Draft draft(file, matrix ? "Wrocław matrix" : "optical-rl-gym text");
  if (matrix) {
    read_matrix(draft, tokens, nodes);
  } else {
    read_list(draft, tokens, nodes, links);
  }
  if (!tokens.done())
    refuse_at(file, tokens.line(), quote(tokens.peek()), " follows the last of the rows that the file announces");
  if (std::ssize(draft.links) != links) {
    context.note(file, "line ", links_line, " announces ", links, " directed links, and the matrix has ",
                 draft.links.size());
  }
  return draft;
}

}  // namespace eonsim
