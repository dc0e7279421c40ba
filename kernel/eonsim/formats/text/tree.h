// JSON, XML and GML are all read into this one kind of tree, which remembers lines for error messages.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eonsim {

// A member, an element, an attribute or a list's item; the last has no key.
struct Tree {
  std::string key;
  std::string text;
  std::vector<Tree> children;
  int line = 0;

  // The first child with this key, in any letter case, or null.
  const Tree* find(std::string_view name) const;
  std::vector<const Tree*> all(std::string_view name) const;
  // The text of such a child; empty if there is none.
  std::string_view get(std::string_view name) const;
};

// Puts a tree together from a parser's events, within the limits on nesting and size.
class TreeBuilder {
 public:
  explicit TreeBuilder(const std::string& file) : file_(file), open_(1) { open_[0].line = 1; }

  void open(std::string key, int line);
  void close();
  void leaf(std::string key, std::string text, int line);
  Tree& current() { return open_.back(); }
  int depth() const { return static_cast<int>(open_.size()) - 1; }
  // A root without a key, around all that was built.
  Tree finish() { return std::move(open_[0]); }

 private:
  const std::string& file_;
  std::vector<Tree> open_;
  int count_ = 0;
};

// Finds the line of an offset. It is fast if the offsets mostly rise.
class LineCounter {
 public:
  explicit LineCounter(std::string_view text) : text_(text) {}
  int at(std::size_t offset);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
  int line_ = 1;
};

enum class Syntax : std::uint8_t { kJson, kXml, kSndlibNative, kGml, kTable };

// From the start of a text.
Syntax detect_syntax(std::string_view text);

// Each returns the outermost object or element, and refuses malformed text with the file and line.
Tree parse_json(const std::string& file, std::string_view text);
Tree parse_xml(const std::string& file, std::string_view text);
Tree parse_gml(const std::string& file, std::string_view text);
// In the shape of SNDlib's XML, so that one reader serves both.
Tree parse_sndlib_native(const std::string& file, std::string_view text);

// Both refuse with the file and line.
const Tree& child_of(const std::string& file, const Tree& parent, std::string_view name);
double number_of(const std::string& file, const Tree& leaf);

}  // namespace eonsim
