#include "eonsim/settings/axis.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kShortRange = 1000;

// A file's name may itself hold a comma.
std::vector<std::string> items(const FlagHelp& flag, std::string_view text, char separator) {
  std::error_code ignored;
  if (flag.kind == Kind::kFile && std::filesystem::exists(text, ignored)) return {std::string(text)};
  std::vector<std::string> all = split_list(text, separator);
  if (flag.kind != Kind::kList) std::ranges::transform(all, all.begin(), unquoted_item);
  return all;
}

}  // namespace

std::string Axis::Part::at(std::uint64_t k) const {
  if (step == 0) return word;
  return exact(static_cast<double>(first + static_cast<std::int64_t>(k) * step) / std::pow(10.0, decimals));
}

Axis::Part Axis::parse_range(const std::string& flag, const std::string& text) {
  const std::string about = cat("--", flag, ": the range ", quote(text));
  std::vector<std::string> fields = split(text, ':');
  if (fields.size() == 2) fields.emplace_back("1");
  std::array<double, 3> numbers{};
  for (std::size_t k = 0; k < 3; ++k) {
    const auto number = fields.size() == 3 ? to_number<double>(fields[k]) : std::nullopt;
    if (!number) refuse(about, " is not three numbers, from:to:step");
    numbers[k] = *number;
  }
  if (numbers[2] <= 0) refuse(about, " needs a step above zero");
  if (numbers[1] < numbers[0]) refuse(about, " runs backward");
  if ((numbers[1] - numbers[0]) / numbers[2] > kMaxRuns)
    refuse(about, " has more values than the limit of ", kMaxRuns, " runs");
  for (int decimals = 0; decimals <= 15; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    const auto whole = [&](double x) { return std::abs(x * scale) < 9e15 && std::round(x * scale) / scale == x; };
    if (!std::ranges::all_of(numbers, whole)) continue;
    const std::int64_t first = std::llround(numbers[0] * scale);
    const std::int64_t step = std::llround(numbers[2] * scale);
    const std::uint64_t count = (std::llround(numbers[1] * scale) - first) / step + 1;
    return {"", first, step, decimals, count};
  }
  refuse(about, " needs more than 15 digits");
}

Axis::Axis(const FlagHelp& flag, std::string_view text, const Normalise& normalise)
    : separator_(flag.kind == Kind::kList ? ';' : ',') {
  std::set<std::string> seen;
  const auto add = [&](std::string_view value) {
    if (const auto [word, is_new] = seen.insert(normalise(value)); is_new) parts_.push_back({.word = *word});
  };
  for (const std::string& item : items(flag, text, separator_)) {
    if (item.empty()) refuse_flag(flag.name, quote(text), " has an empty value");
    if (flag.kind != Kind::kNumber || item.find(':') == std::string::npos) {
      add(item);
      continue;
    }
    const Part range = parse_range(flag.name, item);
    if (range.count <= kShortRange) {
      for (std::uint64_t k = 0; k < range.count; ++k) add(range.at(k));
      continue;
    }
    for (const std::uint64_t k : {std::uint64_t{0}, std::uint64_t{1}, range.count - 1}) normalise(range.at(k));
    parts_.push_back(range);
  }
  for (const Part& part : parts_) size_ += part.count;
  if (parts_.size() > 1 && size_ > parts_.size()) drop_repeats(flag.name);
}

Axis::Axis(const std::vector<double>& values) : separator_(','), size_(values.size()) {
  for (const double value : values) parts_.push_back({.word = exact(value)});
}

// Among long ranges. They are spelt out only if they do share values.
void Axis::drop_repeats(const std::string& flag) {
  std::vector<std::pair<double, double>> spans;
  spans.reserve(parts_.size());
  for (const Part& part : parts_)
    spans.emplace_back(*to_number<double>(part.at(0)), *to_number<double>(part.at(part.count - 1)));
  std::ranges::sort(spans);
  if (std::ranges::adjacent_find(spans, [](const auto& a, const auto& b) { return a.second >= b.first; }) ==
      spans.end())
    return;
  if (size_ > 1'000'000) refuse_flag(flag, "ranges of over a million values in all must not overlap");
  std::set<std::string> seen;
  std::vector<Part> distinct;
  for (const Part& part : parts_) {
    for (std::uint64_t k = 0; k < part.count; ++k) {
      if (seen.insert(part.at(k)).second) distinct.push_back({.word = part.at(k)});
    }
  }
  if (distinct.size() == size_) return;
  parts_ = std::move(distinct);
  size_ = parts_.size();
}

std::string Axis::operator[](std::uint64_t index) const {
  if (size_ == parts_.size()) return parts_[index].word;
  auto part = parts_.begin();
  for (; index >= part->count; ++part) index -= part->count;
  return part->at(index);
}

std::vector<std::uint64_t> Axis::places_of_extremes() const {
  std::vector<std::uint64_t> places;
  for (const Part& part : parts_) {
    places.push_back(places.empty() ? 0 : places.back() + 1);
    if (part.count > 1) places.push_back(places.back() + part.count - 1);
  }
  return places;
}

std::vector<std::string> Axis::extremes() const {
  std::vector<std::string> values;
  for (const std::uint64_t place : places_of_extremes()) values.push_back((*this)[place]);
  return values;
}

std::string Axis::text() const {
  std::vector<std::string> texts;
  for (const Part& part : parts_) {
    const double step = static_cast<double>(part.step) / std::pow(10.0, part.decimals);
    texts.push_back(part.step == 0 ? part.word : cat(part.at(0), ':', part.at(part.count - 1), ':', exact(step)));
  }
  return join(texts, {&separator_, 1});
}

std::vector<double> number_list(const std::string& flag, std::string_view text, double least, double most) {
  constexpr std::uint64_t kLongest = 100'000;
  const auto number = [&](std::string_view value) { return number_flag(flag, value, least, most); };
  std::vector<double> values;
  for (const std::string& item : split(text, ',')) {
    const Axis axis({flag, "", "", "", Kind::kNumber}, item,
                    [&](std::string_view value) { return exact(number(value)); });
    if (values.size() + axis.size() > kLongest) refuse_flag(flag, "more than ", kLongest, " values");
    for (std::uint64_t k = 0; k < axis.size(); ++k) values.push_back(number(axis[k]));
  }
  return values;
}

}  // namespace eonsim
