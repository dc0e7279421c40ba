// Parses SNDlib's native text, which has sections such as NODES ( … ) with an entry on each line. Only the values that
// eonsim uses are kept.
#include "eonsim/formats/text/tokens.h"
#include "eonsim/formats/text/tree.h"

namespace eonsim {
namespace {

class NativeParser {
 public:
  NativeParser(const std::string& file, std::string_view text) : tokens_(file, text, "()="), tree_(file) {}

  Tree parse() {
    while (!tokens_.done()) {
      const std::string section = lower(tokens_.peek());
      tree_.open(section, tokens_.line());
      tokens_.take("a section");
      tokens_.expect("(");
      while (!tokens_.skip(")")) {
        const int line = tokens_.line();
        if (section == "meta") {
          read_attribute(line);
          continue;
        }
        if (section == "nodes") read_node(line);
        if (section == "links" || section == "demands") read_connection(section == "demands", line);
        skip_line(line);
      }
      tree_.close();
    }
    return tree_.finish();
  }

 private:
  void read_leaf(const char* key) {
    const int line = tokens_.line();
    tree_.leaf(key, std::string(tokens_.take(key)), line);
  }

  // Free text follows the value, and its brackets need not match.
  void read_attribute(int line) {
    const std::string key(tokens_.take("')'"));
    tokens_.skip("=");
    if (tokens_.line() == line) read_leaf(key.c_str());
    while (!tokens_.done() && tokens_.line() == line) tokens_.take("");
  }

  void read_node(int line) {
    tree_.open("node", line);
    read_leaf("id");
    if (tokens_.skip("(")) {
      tree_.open("coordinates", line);
      read_leaf("x");
      read_leaf("y");
      tree_.close();
      tokens_.expect(")");
    }
    tree_.close();
  }

  void read_connection(bool is_demand, int line) {
    tree_.open(is_demand ? "demand" : "link", line);
    read_leaf("id");
    tokens_.expect("(");
    read_leaf("source");
    read_leaf("target");
    tokens_.expect(")");
    if (is_demand) {
      read_leaf("routingUnit");
      read_leaf("demandValue");
    }
    tree_.close();
  }

  // What is left of an entry: to the end of its line, or of a bracket that opens there.
  void skip_line(int line) {
    for (int depth = 0; depth > 0 || (tokens_.line() == line && tokens_.peek() != ")");) {
      const std::string_view token = tokens_.take("')'");
      if (token == "(") ++depth;
      if (token == ")") --depth;
    }
  }

  Tokens tokens_;
  TreeBuilder tree_;
};

}  // namespace

Tree parse_sndlib_native(const std::string& file, std::string_view text) {
  if (const std::size_t mark = text.find_first_not_of(" \t\n"); mark != std::string_view::npos && text[mark] == '?') {
    text.remove_prefix(std::min(text.find('\n', mark), text.size()));
  }
  return NativeParser(file, text).parse();
}

}  // namespace eonsim
