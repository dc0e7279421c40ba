// A range is scaled by a power of ten until its numbers are whole, so that stepping through it adds no rounding error.
// Short ranges are spelt out as single values.
#include "eonsim/settings/axis.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <filesystem>
#include <set>

#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kShortRange = 1000;  // the most values of a range that is always spelt out
constexpr std::uint64_t kMostOverlappingValues = 1'000'000;
constexpr int kMostDecimals = 15;

// A file's name may itself hold a comma.
std::vector<std::string> items(const FlagHelp& flag, std::string_view text, char separator) {
  std::error_code ignored;
  if (flag.kind == FlagKind::kFile && std::filesystem::exists(text, ignored)) return {std::string(text)};
  std::vector<std::string> all = split_list(text, separator);
  if (flag.kind != FlagKind::kList) std::ranges::transform(all, all.begin(), unquoted_item);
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
  const auto [from, to, stride] = numbers;
  if (stride <= 0) refuse(about, " needs a step above zero");
  if (to < from) refuse(about, " runs backward");
  if ((to - from) / stride > kMaxRuns) refuse(about, " has more values than the limit of ", kMaxRuns, " runs");
  for (int decimals = 0; decimals <= kMostDecimals; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    const auto is_whole = [&](double x) {
      return std::abs(x * scale) < kExactIntegerLimit && std::round(x * scale) / scale == x;
    };
    if (!std::ranges::all_of(numbers, is_whole)) continue;
    const std::int64_t first = std::llround(from * scale);
    const std::int64_t step = std::llround(stride * scale);
    const std::uint64_t count = (std::llround(to * scale) - first) / step + 1;
    return {.word = "", .first = first, .step = step, .decimals = decimals, .count = count};
  }
  refuse(about, " needs more than 15 digits");
}

Axis::Axis(const FlagHelp& flag, std::string_view text, const Normalise& normalise)
    : separator_(flag.kind == FlagKind::kList ? ';' : ',') {
  std::set<std::string> seen;
  const auto add = [&](std::string_view value) {
    if (const auto [word, is_new] = seen.insert(normalise(value)); is_new) parts_.push_back({.word = *word});
  };
  for (const std::string& item : items(flag, text, separator_)) {
    if (item.empty()) refuse_flag(flag.name, quote(text), " has an empty value");
    if (flag.kind != FlagKind::kNumber || item.find(':') == std::string::npos) {
      add(item);
      continue;
    }
    const Part range = parse_range(flag.name, item);
    if (range.count <= kShortRange) {
      for (std::uint64_t k = 0; k < range.count; ++k) add(range.at(k));
      continue;
    }
    // A long range is checked by its ends, and by its second value, which shows a step that the flag cannot take.
    for (const std::uint64_t k : {std::uint64_t{0}, std::uint64_t{1}, range.count - 1}) normalise(range.at(k));
    parts_.push_back(range);
  }
  for (const Part& part : parts_) size_ += part.count;
  const bool has_long_range = size_ > parts_.size();
  if (parts_.size() > 1 && has_long_range) drop_repeats(flag.name);
}

Axis::Axis(const std::vector<double>& values) : separator_(','), size_(values.size()) {
  for (const double value : values) parts_.push_back({.word = exact(value)});
}

// Drops the values that long ranges share with other parts. The ranges are spelt out only if there are such values.
void Axis::drop_repeats(const std::string& flag) {
  std::vector<std::pair<double, double>> spans;
  spans.reserve(parts_.size());
  for (const Part& part : parts_)
    spans.emplace_back(*to_number<double>(part.at(0)), *to_number<double>(part.at(part.count - 1)));
  std::ranges::sort(spans);
  const auto overlap = [](const auto& earlier, const auto& later) { return earlier.second >= later.first; };
  if (std::ranges::adjacent_find(spans, overlap) == spans.end()) return;
  if (size_ > kMostOverlappingValues) refuse_flag(flag, "ranges of over a million values in all must not overlap");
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
  assert(index < size_);
  if (size_ == parts_.size()) return parts_[index].word;
  auto part = parts_.begin();
  while (index >= part->count) {
    index -= part->count;
    ++part;
  }
  return part->at(index);
}

std::vector<std::uint64_t> Axis::indices_of_extremes() const {
  std::vector<std::uint64_t> indices;
  for (const Part& part : parts_) {
    indices.push_back(indices.empty() ? 0 : indices.back() + 1);
    if (part.count > 1) indices.push_back(indices.back() + part.count - 1);
  }
  return indices;
}

std::vector<std::string> Axis::extremes() const {
  std::vector<std::string> values;
  for (const std::uint64_t index : indices_of_extremes()) values.push_back((*this)[index]);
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
  const FlagHelp help = {.name = flag, .unit = "", .help = "", .default_text = "", .kind = FlagKind::kNumber};
  std::vector<double> values;
  for (const std::string& item : split(text, ',')) {
    const Axis axis(help, item, [&](std::string_view value) { return exact(number(value)); });
    if (values.size() + axis.size() > kLongest) refuse_flag(flag, "more than ", kLongest, " values");
    for (std::uint64_t k = 0; k < axis.size(); ++k) values.push_back(number(axis[k]));
  }
  return values;
}

}  // namespace eonsim
