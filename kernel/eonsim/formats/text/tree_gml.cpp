#include <absl/strings/str_replace.h>
#include <pugixml.hpp>

#include "eonsim/formats/text/tokens.h"
#include "eonsim/formats/text/tree.h"

namespace eonsim {
namespace {

// GML writes quotes and letters outside ASCII as XML does, so the XML parser can read them.
std::string unquoted(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string text(token.substr(1, token.size() - 2));
  if (text.find('&') == std::string::npos) return text;
  pugi::xml_document document;
  document.load_string(("<a>" + absl::StrReplaceAll(text, {{"<", "&lt;"}}) + "</a>").c_str());
  return document.document_element().child_value();
}

}  // namespace

Tree parse_gml(const std::string& file, std::string_view text) {
  Tokens tokens(file, text, "[]");
  TreeBuilder tree(file);
  while (!tokens.done() || tree.depth() > 0) {
    const int line = tokens.line();
    std::string key(tokens.take("']'"));
    if (key == "]" && tree.depth() > 0) {
      tree.close();
    } else if (key == "]" || key == "[" || tokens.peek() == "]") {
      refuse_at(file, line, "malformed GML at ", quote(key));
    } else if (tokens.skip("[")) {
      tree.open(std::move(key), line);
    } else {
      tree.leaf(std::move(key), unquoted(tokens.take("a value")), line);
    }
  }
  return tree.finish();
}

}  // namespace eonsim
