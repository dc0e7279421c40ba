// This holds what the parsers of all syntaxes share. The parsers themselves are in the tree_*.cpp files.
#include "eonsim/formats/text/tree.h"

#include <absl/strings/match.h>

#include <algorithm>

#include "eonsim/formats/text/lines.h"
#include "eonsim/support/limits.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {
constexpr std::size_t kSyntaxSampleBytes = 1 << 16;
constexpr std::size_t kMostBytesToBracket = 80;

bool has_key(const Tree& tree, std::string_view name) {
  return absl::EqualsIgnoreCase(tree.key, {name.data(), name.size()});
}

// Whether `word` and then `bracket` begin the line, or end it and begin the next.
bool opens(std::string_view rest, std::string_view word, char bracket) {
  return rest.starts_with(word) && trim(rest.substr(word.size(), kMostBytesToBracket)).starts_with(bracket);
}

}  // namespace

Syntax detect_syntax(std::string_view text) {
  text = trim(text.substr(0, kSyntaxSampleBytes));
  if (text.starts_with('{') || opens(text, "[", '{')) return Syntax::kJson;
  for (const char* start : {"<?", "<!", "<graph", "<network", "<gexf", "<html", "<svg"}) {
    if (text.starts_with(start)) return Syntax::kXml;
  }
  if (text.starts_with("?SNDlib")) return Syntax::kSndlibNative;
  for (; !text.empty(); text = trim(text.substr(std::min(text.find('\n'), text.size())))) {
    if (opens(text, "graph", '[')) return Syntax::kGml;
    if (opens(text, "NODES", '(') || opens(text, "META", '(') || opens(text, "DEMANDS", '('))
      return Syntax::kSndlibNative;
  }
  return Syntax::kTable;
}

const Tree* Tree::find(std::string_view name) const {
  const auto found = std::ranges::find_if(children, [&](const Tree& child) { return has_key(child, name); });
  return found != children.end() ? &*found : nullptr;
}

std::vector<const Tree*> Tree::all(std::string_view name) const {
  std::vector<const Tree*> found;
  for (const Tree& child : children) {
    if (has_key(child, name)) found.push_back(&child);
  }
  return found;
}

std::string_view Tree::get(std::string_view name) const {
  const Tree* child = find(name);
  return child != nullptr ? trim(child->text) : std::string_view();
}

void TreeBuilder::open(std::string key, int line) {
  if (depth() >= kMaxNesting)
    refuse_at(file_, line, "nested deeper than the limit of ", kMaxNesting, "; reduce the nesting");
  if (++count_ > kMaxTreeValues)
    refuse_at(file_, line, "more values than the limit of ", kMaxTreeValues, "; reduce the file");
  open_.push_back({.key = std::move(key), .text = {}, .children = {}, .line = line});
}

void TreeBuilder::close() {
  open_[open_.size() - 2].children.push_back(std::move(open_.back()));
  open_.pop_back();
}

void TreeBuilder::leaf(std::string key, std::string text, int line) {
  open(std::move(key), line);
  current().text = std::move(text);
  close();
}

int LineCounter::at(std::size_t offset) {
  offset = std::min(offset, text_.empty() ? 0 : text_.size() - 1);
  for (; offset_ < offset; ++offset_) line_ += text_[offset_] == '\n' ? 1 : 0;
  for (; offset_ > offset; --offset_) line_ -= text_[offset_ - 1] == '\n' ? 1 : 0;
  return line_;
}

const Tree& child_of(const std::string& file, const Tree& parent, std::string_view name) {
  const Tree* child = parent.find(name);
  if (child == nullptr) refuse_at(file, parent.line, "'", name, "' is missing here");
  return *child;
}

double number_of(const std::string& file, const Tree& leaf) {
  const auto value = to_number<double>(trim(leaf.text));
  if (!value)
    refuse_at(file, leaf.line, leaf.key, leaf.key.empty() ? "" : " ", quote(leaf.text), " is not a finite number");
  return *value;
}

}  // namespace eonsim
