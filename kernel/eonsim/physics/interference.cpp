// The two ways to interference, and the worst packing of a victim's neighbours.
#include "eonsim/physics/interference.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace eonsim {
namespace {

// Further victims get no record, so that a run's own memory stays small. The store seldom has rows for so many.
constexpr std::size_t kMostRecords = 1 << 15;
constexpr std::size_t kMostPackedVictims = 4096;
static_assert(kMostPackedVictims <= kMostRecords);

// Rounds as in_units() does, for a value that is not negative, and without a call. Adding exactly a half would round up
// the double just below a half.
std::int64_t rounded_noise(double units) {
  constexpr double kJustBelowHalf = 0.5 - 0x1p-54;
  return static_cast<std::int64_t>(std::min(units, kMostNoise * kNoiseUnits) + kJustBelowHalf);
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
  if (found == record_of_key_.end() && records_.size() == kMostRecords) return kNone;
  last_record_ = found != record_of_key_.end() ? found->second : record_of_key_[key] = add_record(kind, slices);
  last_key_ = key;
  return last_record_;
}

[[gnu::noinline]] int Interference::add_record(int kind, LitSlices slices) {
  Record& record = records_.emplace_back(Record{.kind = kind, .slices = slices});
  if (!tables_->is_flat) {
    record.from_itself = tables_->interference(kind, slices, slices);
    take_stored_rows(record);
  }
  return static_cast<int>(records_.size()) - 1;
}

// Null if the victim has none.
const double* const* Interference::rows_of(Victim victim) const {
  assert(victim.entry == kNone || records_.at(victim.entry).slices.first == victim.slices.first);
  if (victim.entry == kNone || records_[victim.entry].first_row == kNone) return nullptr;
  return rows_.data() + records_[victim.entry].first_row;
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

// Says whether the store has all of them.
bool Interference::take_stored_rows(Record& record) {
  const std::size_t first_row = rows_.size();
  for (const int width : widths_) {
    rows_.push_back(store_->find(key_of(record, width)));
    if (rows_.back() != nullptr) continue;
    rows_.resize(first_row);
    return false;
  }
  record.first_row = static_cast<int>(first_row);
  return true;
}

// A row with a value below zero, which only rounding can give, is left to the formula.
[[gnu::noinline]] void Interference::make_rows(Record& record) {
  if (take_stored_rows(record) || !store_->make_room_for(widths_.size(), stride_)) return;
  for (const int width : widths_) {
    const InterferenceStore::Key key = key_of(record, width);
    if (store_->find(key) != nullptr) continue;
    std::vector<double> row = make_row(record, width);
    if (!std::ranges::all_of(row, [](double value) { return value >= 0; })) return;
    store_->add(key, std::move(row));
  }
  take_stored_rows(record);
}

// Making a victim's rows would be a waste in a short run, or among very many kinds and widths. So they are made only
// once the formula has cost a good part of what they would.
[[gnu::noinline]] std::int64_t Interference::from_formula(LinkId link, Victim victim, std::span<const Source> sources) {
  constexpr int kRowValuesPerCall = 4;
  const auto [kind, weight] = tables_->links[link];
  std::int64_t sum = 0;
  for (const Source& source : sources)
    sum += in_units(weight * tables_->interference(kind, victim.slices, source.slices), kNoiseUnits);
  if (victim.entry == kNone) return sum;
  Record& record = records_[victim.entry];
  record.formula_calls += std::ssize(sources);
  if (record.formula_calls * kRowValuesPerCall >= stride_ * std::ssize(widths_)) {
    record.formula_calls = 0;
    make_rows(record);
  }
  return sum;
}

std::int64_t Interference::from_itself(LinkId link, Victim victim) const {
  // The spreads are odd, so the upper one is half of their difference, as a channel's own interference requires.
  if (tables_->is_flat) return tables_->flat_weights[link] * spreads_[victim.entry + 2 * victim.slices.past];
  const auto [kind, weight] = tables_->links[link];
  const double value = victim.entry != kNone ? records_[victim.entry].from_itself
                                             : tables_->interference(kind, victim.slices, victim.slices);
  return in_units(weight * value, kNoiseUnits);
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
  const double* const* rows = rows_of(victim);
  if (rows == nullptr) return from_formula(link, victim, sources);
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

// In a flat fibre, a packing takes far longer than the rest of a request. Where there are so many victims that each
// would seldom come up again, all slices beyond the victim's guards are taken to be lit, which no packing can beat.
double Interference::most_spread(Victim victim) {
  if (stride_ * widths_.size() > kMostPackedVictims) {
    const int past_below = std::max(victim.slices.first - guard_, 0);
    const int first_above = std::min(victim.slices.past + guard_, stride_);
    // Rounding may have made the spreads fall by a unit from one slice to the next.
    return static_cast<double>(spread_of(victim, slices_at(0, past_below))) +
           spread_of(victim, slices_at(first_above, stride_ - first_above)) + stride_;
  }
  double& most = records_[record_of(0, victim.slices)].most_from_all;
  if (most < 0) most = worst_packing(victim.slices, [&](Source other) { return spread_of(victim, other.slices); });
  return most;
}

double Interference::most_from_all(LinkId link, Victim victim) {
  if (tables_->is_flat) return most_spread(victim) * static_cast<double>(tables_->flat_weights[link]);
  const double* const* rows = rows_of(victim);
  if (rows == nullptr) return HUGE_VAL;
  Record& record = records_[victim.entry];
  if (record.most_from_all < 0) {
    record.most_from_all =
        worst_packing(victim.slices, [&](Source other) { return rows[other.width_number][other.slices.first]; });
  }
  // Each neighbour's share may be rounded up by half a unit, and there are fewer of them than slices.
  return record.most_from_all * tables_->links[link].weight * kNoiseUnits + stride_;
}

std::size_t Interference::own_bytes() const {
  return records_.capacity() * sizeof(Record) + rows_.capacity() * sizeof(const double*) +
         record_of_key_.capacity() * sizeof(decltype(record_of_key_)::value_type) +
         spreads_.capacity() * sizeof(std::int32_t);
}

}  // namespace eonsim
