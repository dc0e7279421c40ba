// The two ways to interference, and the worst packing of a victim's neighbours.
#include "eonsim/physics/interference.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace eonsim {
namespace {

// Rounds as in_units() does, for a value that is not negative, and without a call. Adding exactly a half would round up
// the double just below a half.
std::int64_t rounded_noise(double units) {
  constexpr double kJustBelowHalf = 0.5 - 0x1p-54;
  return static_cast<std::int64_t>(std::min(units, kMostNoise * kNoiseUnits) + kJustBelowHalf);
}

LitSlices slices_at(int first, int width) {
  return {.first = static_cast<std::uint16_t>(first), .past = static_cast<std::uint16_t>(first + width)};
}

}  // namespace

Interference::Interference(std::shared_ptr<const SignalTables> tables, int guard)
    : tables_(std::move(tables)),
      store_(InterferenceStore::open(tables_->store)),
      guard_(guard),
      stride_(tables_->line_system->layout.core_stride()),
      number_of_width_(stride_, -1),
      origin_of_width_(stride_) {}

void Interference::learn_width(int width) {
  assert(!knows_width(width));
  number_of_width_[width] = static_cast<int>(widths_.size());
  widths_.push_back(width);
  records_.clear();
  rows_.clear();
  record_of_key_.clear();
  last_key_ = 0;
}

Interference::Source Interference::source(LitSlices slices) const {
  assert(knows_width(slices.width()));
  return {.slices = slices, .width_number = static_cast<std::uint16_t>(number_of_width_[slices.width()])};
}

Interference::Victim Interference::victim(LinkId link, LitSlices slices) {
  if (!tables_->is_flat) return {.slices = slices, .entry = record_of(tables_->links[link].kind, slices)};
  return {.slices = slices, .entry = origin_of_spreads(slices.width()) - slices.first - slices.past};
}

int Interference::origin_of_spreads(int width) {
  int& origin = origin_of_width_[width];
  if (origin != 0) return origin;
  origin = static_cast<int>(spreads_.size()) + 2 * stride_;
  for (int half = -2 * stride_; half <= 2 * stride_; ++half) {
    const double spread = tables_->line_system->fibre.spread(width * kSliceHz, half * kSliceHz / 2, tables_->flat_loss);
    spreads_.push_back(static_cast<std::int32_t>(in_units(spread / 2, 2 * kSpreadUnits)));
  }
  return origin;
}

std::int32_t Interference::spread_of(Victim victim, LitSlices other) const {
  const std::int32_t* spreads = spreads_.data() + victim.entry;
  return spreads[std::size_t{2} * other.past] - spreads[std::size_t{2} * other.first];
}

int Interference::record_of(int kind, LitSlices slices) {
  const std::uint64_t key =
      std::uint64_t{static_cast<unsigned>(kind)} << 32 | unsigned{slices.first} << 16 | slices.past;
  if (key == last_key_) return last_record_;
  const auto found = record_of_key_.find(key);
  last_record_ = found != record_of_key_.end() ? found->second : record_of_key_[key] = add_record(kind, slices);
  last_key_ = key;
  return last_record_;
}

[[gnu::noinline]] int Interference::add_record(int kind, LitSlices slices) {
  Record& record = records_.emplace_back(Record{.kind = kind, .slices = slices});
  if (!tables_->is_flat) {
    record.from_itself = tables_->interference(kind, slices, slices);
    record.has_rows = true;
    for (const int width : widths_) {
      rows_.push_back(store_->find(key_of(record, width)));
      record.has_rows &= rows_.back() != nullptr;
    }
  }
  return static_cast<int>(records_.size()) - 1;
}

InterferenceStore::Key Interference::key_of(const Record& record, int other_width) const {
  return {.kind = record.kind,
          .victim_first = record.slices.first,
          .victim_width = record.slices.width(),
          .other_width = other_width};
}

// The places where no other channel can lie hold 0.
std::vector<double> Interference::make_row(const Record& record, int other_width) const {
  const BandLayout& layout = tables_->line_system->layout;
  std::vector<double> row(stride_);
  for (int band = 0; band < layout.bands; ++band) {
    for (int first = layout.start(band); first + other_width <= layout.start(band) + layout.slices; ++first) {
      const LitSlices other = slices_at(first, other_width);
      const bool overlaps = other.first < record.slices.past && record.slices.first < other.past;
      if (!overlaps) row[first] = tables_->interference(record.kind, record.slices, other);
    }
  }
  return row;
}

// A row with a value below zero, which only rounding can give, is left to the formula.
[[gnu::noinline]] void Interference::make_rows(int number) {
  Record& record = records_[number];
  const std::span rows(rows_of(number), widths_.size());
  if (!store_->has_room_for(std::ranges::count(rows, nullptr), stride_)) return;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const InterferenceStore::Key key = key_of(record, widths_[k]);
    if (rows[k] == nullptr) rows[k] = store_->find(key);
    if (rows[k] != nullptr) continue;
    std::vector<double> row = make_row(record, widths_[k]);
    if (std::ranges::all_of(row, [](double value) { return value >= 0; })) rows[k] = store_->add(key, std::move(row));
    if (rows[k] == nullptr) return;
  }
  record.has_rows = true;
}

// Making a victim's rows would be a waste in a short run, or among very many kinds and widths. So they are made only
// once the formula has cost a good part of what they would.
[[gnu::noinline]] std::int64_t Interference::from_formula(LinkId link, int number, std::span<const Source> sources) {
  constexpr int kRowValuesPerCall = 4;
  Record& record = records_[number];
  std::int64_t sum = 0;
  for (const Source& source : sources) {
    const double value = tables_->interference(record.kind, record.slices, source.slices);
    sum += in_units(tables_->links[link].weight * value, kNoiseUnits);
  }
  record.formula_calls += std::ssize(sources);
  if (record.formula_calls * kRowValuesPerCall >= stride_ * std::ssize(widths_)) {
    record.formula_calls = 0;
    make_rows(number);
  }
  return sum;
}

std::int64_t Interference::from_itself(LinkId link, Victim victim) const {
  // The spreads are odd, so the upper one is half of their difference, as a channel's own interference requires.
  if (tables_->is_flat) return tables_->flat_weights[link] * spreads_[victim.entry + 2 * victim.slices.past];
  return in_units(tables_->links[link].weight * records_[victim.entry].from_itself, kNoiseUnits);
}

std::int64_t Interference::from(LinkId link, Victim victim, Source source) {
  return from_all(link, victim, {&source, 1});
}

std::int64_t Interference::from_all(LinkId link, Victim victim, std::span<const Source> sources) {
  std::int64_t sum = 0;
  if (tables_->is_flat) {
    for (const Source& source : sources) sum += spread_of(victim, source.slices);
    return sum * tables_->flat_weights[link];
  }
  if (!records_[victim.entry].has_rows) return from_formula(link, victim.entry, sources);
  const double* const* rows = rows_of(victim.entry);
  const double units = tables_->links[link].weight * kNoiseUnits;
  for (const Source& source : sources) sum += rounded_noise(units * rows[source.width_number][source.slices.first]);
  return sum;
}

// The largest sum of `value_of` over channels that could all be there beside the victim. From the top of the core
// downwards, a slice is either left empty or the first of a channel.
template <class Value>
double Interference::worst_packing(LitSlices victim, const Value& value_of) const {
  std::vector<double> most_from_slice(stride_ + 1);
  for (int first = stride_ - 1; first >= 0; --first) {
    double most = most_from_slice[first + 1];
    for (const int width : widths_) {
      const int next = first + width + guard_;
      const bool meets_victim = first < victim.past + guard_ && victim.first < next;
      if (next <= stride_ && !meets_victim)
        most = std::max(most, value_of(source(slices_at(first, width))) + most_from_slice[next]);
    }
    most_from_slice[first] = most;
  }
  return most_from_slice[0];
}

double Interference::most_from_all(LinkId link, Victim victim) {
  if (tables_->is_flat) {
    double& most = records_[record_of(0, victim.slices)].most_from_all;
    if (most < 0) most = worst_packing(victim.slices, [&](Source other) { return spread_of(victim, other.slices); });
    return most * static_cast<double>(tables_->flat_weights[link]);
  }
  Record& record = records_[victim.entry];
  if (!record.has_rows) return HUGE_VAL;
  if (record.most_from_all < 0) {
    const double* const* rows = rows_of(victim.entry);
    record.most_from_all =
        worst_packing(victim.slices, [&](Source other) { return rows[other.width_number][other.slices.first]; });
  }
  // Each neighbour's share may be rounded up by half a unit, and there are fewer of them than slices.
  return record.most_from_all * tables_->links[link].weight * kNoiseUnits + stride_;
}

}  // namespace eonsim
