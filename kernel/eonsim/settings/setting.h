// A setting's name, help, checks and text form, in one place for flags, config files, grids and manifests.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {

// The first thing that a setting changes. Each of these depends on those before it, paths and traffic aside. A
// bound changes nothing in a run.
enum class Stage : std::uint8_t { kNetwork, kPaths, kTraffic, kSeed, kAllocation, kRelocation, kBound };

// How a flag's text is read. A kList has commas within one value, so a grid separates its values by semicolons.
enum class FlagKind : std::uint8_t { kNumber, kWord, kFile, kList, kSwitch };

struct FlagHelp {
  std::string name;  // without the dashes
  std::string unit;
  std::string help;
  std::string default_text;  // the default, in words
  FlagKind kind = FlagKind::kWord;

  // Its name in CSV and JSON.
  std::string column() const {
    std::string text = name;
    std::ranges::replace(text, '-', '_');
    return text;
  }
};

template <class Settings>
struct Setting : FlagHelp {
  Stage stage;
  std::function<void(Settings&, std::string_view)> set;  // refuses a bad value, naming the flag
  std::function<std::string(const Settings&)> get;       // empty for an unset one
  // One that came after version 1.0 is stored and printed only where it is set, so that older folders still match.
  bool is_after_1_0 = false;
};

// Flags without their dashes, and their text.
using Flags = std::map<std::string, std::string>;

// A round bound just under 2^53, up to which a double holds every whole number exactly.
inline constexpr double kExactIntegerLimit = 9e15;

// Refuses text that is not a number from `least` to `most`, naming the flag.
template <class Number>
Number number_flag(std::string_view flag, std::string_view text, Number least, Number most) {
  auto value = to_number<Number>(text);
  if constexpr (std::is_integral_v<Number>) {
    // A whole number may also be written like 1e6.
    if (!value) {
      const auto real = to_number<double>(text);
      const double highest = std::min(kExactIntegerLimit, static_cast<double>(most));
      if (real && *real == std::trunc(*real) && *real >= static_cast<double>(least) && *real <= highest)
        value = static_cast<Number>(*real);
    }
  }
  if (value && *value >= least && *value <= most) return *value;
  refuse_flag(flag, quote(text), std::is_integral_v<Number> ? " is not a whole number" : " is not a number", " from ",
              least, " to ", most);
}

// Refuses text that is none of the words, naming the flag.
std::string word_flag(std::string_view flag, std::string_view text, const std::vector<std::string>& words);

// Builds the table of a settings struct.
template <class Settings>
class SettingList {
 public:
  // Sets the stage of the settings that are added next.
  void stage(Stage stage) { stage_ = stage; }

  template <class Field, class Owner, class Number>
  void number(FlagHelp flag, Field Owner::* field, Number least, Number most) {
    flag.kind = FlagKind::kNumber;
    add(
        flag,
        [=, name = flag.name](Settings& to, std::string_view text) {
          to.*field = number_flag(name, text, least, most);
        },
        [=](const Settings& from) -> std::string {
          const std::optional<Number> value = from.*field;
          if (!value) return "";
          if constexpr (std::is_integral_v<Number>) return std::to_string(*value);
          return exact(static_cast<double>(*value));
        });
  }

  // `check` returns the text to keep.
  template <class Owner>
  void text(const FlagHelp& flag, std::string Owner::* field,
            const std::function<std::string(std::string_view)>& check = {}) {
    add(
        flag, [=](Settings& to, std::string_view text) { to.*field = check ? check(text) : std::string(text); },
        [=](const Settings& from) { return from.*field; });
  }

  template <class Owner>
  void word(FlagHelp flag, std::string Owner::* field, const std::vector<std::string>& words) {
    flag.unit = join(words, "|");
    text(flag, field, [=, name = flag.name](std::string_view given) { return word_flag(name, given, words); });
  }

  // Like word(), for a list that plug-ins may extend, and which is therefore fetched each time that a value is set.
  void name(FlagHelp flag, std::string Settings::* field, std::vector<std::string> (*words)()) {
    flag.unit = join(words(), "|");
    text(flag, field, [=, name = flag.name](std::string_view given) { return word_flag(name, given, words()); });
  }

  // In a list, "none" stands for going without.
  template <class Owner>
  void optional_file(FlagHelp flag, std::string Owner::* field) {
    flag.kind = FlagKind::kFile;
    text(flag, field, [](std::string_view path) { return std::string(path == "none" ? "" : path); });
  }

  template <class Owner>
  void toggle(const FlagHelp& flag, bool Owner::* field) {
    toggle(flag, [=](Settings& to, bool on) { to.*field = on; }, [=](const Settings& from) { return from.*field; });
  }

  template <class Set, class Get>
  void toggle(FlagHelp flag, Set set, Get get) {
    flag.kind = FlagKind::kSwitch;
    add(
        flag,
        [=, name = flag.name](Settings& to, std::string_view text) {
          set(to, word_flag(name, text, {"true", "false"}) == "true");
        },
        [=](const Settings& from) { return std::string(get(from) ? "true" : "false"); });
  }

  // Marks the setting that was added last as newer than version 1.0.
  void added_after_1_0() { list_.back().is_after_1_0 = true; }

  std::vector<Setting<Settings>> done() { return std::move(list_); }

 private:
  void add(FlagHelp flag, decltype(Setting<Settings>::set) set, decltype(Setting<Settings>::get) get) {
    if (flag.default_text.empty()) flag.default_text = get(Settings{});
    list_.push_back({std::move(flag), stage_, std::move(set), std::move(get)});
  }

  Stage stage_ = Stage::kNetwork;
  std::vector<Setting<Settings>> list_;
};

}  // namespace eonsim
