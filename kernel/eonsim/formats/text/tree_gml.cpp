// Parses GML, which is a list of keys, each followed by a value or by another such list in square brackets.
#include <absl/strings/str_replace.h>
#include <pugixml.hpp>

#include "eonsim/formats/text/tokens.h"
#include "eonsim/formats/text/tree.h"

namespace eonsim {
namespace {

// GML writes letters outside ASCII as HTML does. These are the names of Latin-1, from 160 on.
constexpr std::string_view kLatinNames =
    "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute "
    "micro para "
    "middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil "
    "Egrave Eacute Ecirc "
    "Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml "
    "Yacute THORN szlig "
    "agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde "
    "ograve oacute "
    "ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

// With those names turned into numbers, the XML parser can read the text.
std::string unquoted(std::string_view token) {
  if (!token.starts_with('"')) return std::string(token);
  std::string text(token.substr(1, token.size() - 2));
  if (text.find('&') == std::string::npos) return text;
  static const auto escapes = [] {
    std::vector<std::pair<std::string, std::string>> all = {{"<", "&lt;"}};
    for (const std::string& name : split(kLatinNames, ' '))
      all.emplace_back(cat('&', name, ';'), cat("&#", 159 + all.size(), ';'));
    return all;
  }();
  pugi::xml_document document;
  document.load_string(("<a>" + absl::StrReplaceAll(text, escapes) + "</a>").c_str());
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
