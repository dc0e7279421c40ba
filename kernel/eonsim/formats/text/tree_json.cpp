// Parses JSON with nlohmann's event interface. Comments are allowed, and null values are left out of the tree.
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// nlohmann's own tree has no positions, so its events are taken instead, and the stream says where they came from.
class JsonTreeParser final : public nlohmann::json_sax<nlohmann::json> {
 public:
  JsonTreeParser(const std::string& file, std::string_view text)
      : file_(file), stream_(std::string(text)), lines_(text), tree_(file) {}

  Tree parse() {
    nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
    Tree root = tree_.finish();
    return root.children.empty() ? root : std::move(root.children[0]);
  }

  bool null() override {
    key_.clear();
    return true;
  }
  bool boolean(bool value) override { return leaf(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return leaf(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return leaf(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return leaf(exact(value)); }
  bool string(string_t& value) override { return leaf(value); }
  bool binary(binary_t& /*value*/) override { return true; }
  bool key(string_t& name) override {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*count*/) override {
    tree_.open(std::exchange(key_, {}), line());
    return true;
  }
  bool end_object() override {
    tree_.close();
    return true;
  }
  bool start_array(std::size_t count) override { return start_object(count); }
  bool end_array() override { return end_object(); }
  bool parse_error(std::size_t offset, const std::string& token, const nlohmann::json::exception& /*error*/) override {
    refuse_at(file_, lines_.at(offset - 1), "malformed JSON at ", quote(token));
  }

 private:
  int line() {
    return lines_.at(std::max<std::streamoff>(stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in), 1) - 1);
  }
  bool leaf(std::string text) {
    tree_.leaf(std::exchange(key_, {}), std::move(text), line());
    return true;
  }

  const std::string& file_;
  std::istringstream stream_;
  LineCounter lines_;
  TreeBuilder tree_;
  std::string key_;
};

// Python writes NaN and Infinity, which are not JSON. NaN is a missing value. An infinity becomes text, so that it is
// refused where a number is needed, and harmless elsewhere.
std::string as_strict_json(std::string_view text) {
  using Replacement = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Replacement, 3> kReplacements = {
      {{"NaN", "null"}, {"Infinity", "\"Infinity\""}, {"-Infinity", "\"-Infinity\""}}};
  std::string json;
  bool in_string = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const auto word = std::ranges::find_if(
        kReplacements, [&](const Replacement& entry) { return !in_string && text.substr(k).starts_with(entry.first); });
    if (word != kReplacements.end()) {
      json += word->second;
      k += word->first.size() - 1;
      continue;
    }
    json += text[k];
    in_string ^= text[k] == '"';
    if (in_string && text[k] == '\\' && k + 1 < text.size()) json += text[++k];
  }
  return json;
}

}  // namespace

Tree parse_json(const std::string& file, std::string_view text) {
  return JsonTreeParser(file, as_strict_json(text)).parse();
}

}  // namespace eonsim
