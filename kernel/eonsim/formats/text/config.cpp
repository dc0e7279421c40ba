// toml++ is given one entry at a time, so that unquoted values, which are not TOML, can stand among the others.
#include "eonsim/formats/text/config.h"

#include <algorithm>
#include <optional>

#include "eonsim/formats/text/lines.h"
#include "eonsim/formats/text/toml.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr std::size_t kLongestEntry = 2000;  // lines

std::optional<toml::table> as_toml(std::string_view text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    return std::nullopt;
  }
}

// Splits at the separators that stand outside quotes.
std::vector<std::string> split_outside_quotes(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts(1);
  char open = 0;
  for (const char c : text) {
    if (open == 0 && separators.find(c) != std::string_view::npos) {
      parts.emplace_back();
      continue;
    }
    const bool opens =
        open == 0 && (c == '"' || c == '\'') &&
        (parts.back().empty() || std::string_view(" \t,[=").find(parts.back().back()) != std::string_view::npos);
    if (opens) {
      open = c;
    } else if (c == open) {
      open = 0;
    }
    parts.back() += c;
  }
  return parts;
}

std::string without_comment(std::string_view line) { return std::string(trim(split_outside_quotes(line, "#")[0])); }

std::vector<std::string> unquoted_values(std::string_view text) {
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  if (bracketed) text = text.substr(1, text.size() - 2);
  std::vector<std::string> values =
      split_outside_quotes(text, bracketed || text.find(',') != std::string_view::npos ? "," : " \t");
  for (std::string& value : values) {
    value = trim(value);
    if (value.size() > 1 && (value[0] == '"' || value[0] == '\'' || value[0] == '`') && value.back() == value[0])
      value = value.substr(1, value.size() - 2);
  }
  return values;
}

class ConfigReader {
 public:
  ConfigReader(const std::string& file, std::string_view text) : file_(file) {
    Lines lines = Lines::of_text(file, text);
    for (std::string_view line; lines.next(line);) lines_.emplace_back(line);
  }

  std::vector<ConfigEntry> read() {
    while (next_ < lines_.size()) {
      const std::string first = without_comment(lines_[next_]);
      line_ = static_cast<std::int64_t>(++next_);
      if (first.starts_with('[')) {
        open_table(first);
      } else if (!first.empty()) {
        read_entry(first);
      }
    }
    return std::move(entries_);
  }

 private:
  void open_table(const std::string& heading) {
    const auto parsed = as_toml(heading);
    const toml::table* inner = parsed ? parsed->begin()->second.as_table() : nullptr;
    if (inner == nullptr || !inner->empty()) refuse_at(file_, line_, quote(heading), " is no command's table");
    table_ = parsed->begin()->first.str();
    entries_.push_back({.table = table_, .name = "", .values = {}, .nested = false, .line = line_});
  }

  void read_entry(const std::string& first) {
    const std::size_t equals = first.find('=');
    std::string value(trim(first.substr(std::min(equals, first.size() - 1) + 1)));
    if (value.empty()) refuse_at(file_, line_, quote(first), " is not of the form name = value");
    const bool may_go_on =
        value[0] == '[' || value[0] == '{' || value.starts_with(R"(""")") || value.starts_with("'''");
    if (!try_toml_entry(may_go_on)) read_unquoted_entry(first, equals, std::move(value));
  }

  // Parses the line that was just read. If its value may go on, further lines are added until it is valid TOML.
  bool try_toml_entry(bool may_go_on) {
    std::string whole = lines_[next_ - 1];
    for (std::size_t end = next_;; ++end) {
      const bool may_end = end == next_ || lines_[end - 1].find_first_of("]}\"'") != std::string::npos;
      if (const auto parsed = may_end ? as_toml(whole) : std::nullopt) {
        next_ = end;
        add(*parsed, table_);
        return true;
      }
      if (!may_go_on || end == lines_.size() || end - next_ == kLongestEntry) return false;
      whole += '\n' + lines_[end];
    }
  }

  // The key must still be TOML, so it is parsed with a dummy value.
  void read_unquoted_entry(const std::string& first, std::size_t equals, std::string value) {
    while (value[0] == '[' && !value.ends_with(']')) {
      if (next_ == lines_.size()) refuse_at(file_, line_, "the list is never closed");
      value += without_comment(lines_[next_++]);
    }
    auto parsed = as_toml(first.substr(0, equals) + "= 0");
    const std::vector<std::string> values = unquoted_values(value);
    const auto is_torn = [](const std::string& text) {
      return text.starts_with('"') || text.starts_with('{') || text.starts_with('[');
    };
    if (!parsed || parsed->empty() || std::ranges::any_of(values, is_torn))
      refuse_at(file_, line_, quote(first), " is not valid TOML");
    add(*parsed, table_, &values);
  }

  std::string text_of(const toml::node& node) const {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (const auto* real = node.as_floating_point()) return exact(real->get());
    if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
    if (const auto* time = node.as_time()) return cat(*time);  // an unquoted range, such as 10:50:10
    if (const auto* date = node.as_date()) return cat(*date);
    if (!node.is_array()) refuse_at(file_, line_, "a value must be text, a number, true, false, or a list of those");
    std::vector<std::string> items;
    for (const toml::node& item : *node.as_array()) items.push_back(quoted_item(text_of(item)));
    return join(items, ",");
  }

  void add(const toml::table& keys, const std::string& table, const std::vector<std::string>* unquoted = nullptr) {
    for (const auto& [key, node] : keys) {
      if (const toml::table* inner = node.as_table()) {
        if (!table.empty()) refuse_at(file_, line_, quote(cat(table, '.', key.str())), " is no command");
        add(*inner, std::string(key.str()), unquoted);
        continue;
      }
      ConfigEntry entry = {.table = table,
                           .name = std::string(key.str()),
                           .values = unquoted != nullptr ? *unquoted : std::vector<std::string>(),
                           .nested = false,
                           .line = line_};
      std::ranges::replace(entry.name, '_', '-');
      if (const toml::array* items = node.as_array()) {
        for (const toml::node& item : *items) {
          entry.nested |= item.is_array();
          entry.values.push_back(text_of(item));
        }
      } else if (unquoted == nullptr) {
        entry.values = {text_of(node)};
      }
      std::erase(entry.values, "");
      if (entry.values.empty() || entry.name.empty()) refuse_at(file_, line_, quote(key.str()), " is given no value");
      entries_.push_back(std::move(entry));
    }
  }

  const std::string& file_;
  std::vector<std::string> lines_;
  std::size_t next_ = 0;
  std::int64_t line_ = 0;
  std::string table_;
  std::vector<ConfigEntry> entries_;
};

}  // namespace

std::string ConfigEntry::text(bool flag_takes_list) const {
  // A comma with a space after it may be part of a name, as in ["Washington, DC", "Boston"].
  const auto has_comma = [](const std::string& value) { return value.find(',') != std::string::npos; };
  const auto is_list = [&](const std::string& value) {
    return has_comma(value) && value.find(", ") == std::string::npos;
  };
  const bool values_are_lists =
      nested || std::ranges::all_of(values, has_comma) || std::ranges::any_of(values, is_list);
  return join(values, flag_takes_list && values_are_lists ? ";" : ",");
}

std::vector<ConfigEntry> read_config(const std::string& file, std::string_view text) {
  return ConfigReader(file, text).read();
}

}  // namespace eonsim
