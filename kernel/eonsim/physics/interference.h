// A run's quick way to the interference between two channels on a link, in whole units, and to the most that a channel
// can ever suffer there. The channel that suffers is called the victim.
//
// A flat fibre needs only a short table of spreads for each width. Any other fibre takes the formula's values from the
// shared store, and from the formula itself while they are not there. Both ways give the same whole numbers.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "eonsim/physics/signal_tables.h"

namespace eonsim {

class Interference {
 public:
  // A channel that causes interference.
  struct Source {
    LitSlices slices;
    std::uint16_t width_number;  // in the order in which the widths were learnt
  };

  // A victim on one link. It is valid until the next width is learnt.
  struct Victim {
    LitSlices slices;
    std::int32_t entry;  // in a flat fibre, where slice 0 lies in the spreads; otherwise its record or kNone
  };

  // Each channel has `guard` dark slices above its lit ones.
  Interference(std::shared_ptr<const SignalTables> tables, int guard);

  // A source needs a width that is known.
  bool knows_width(int width) const { return number_of_width_[width] >= 0; }
  void learn_width(int width);
  Source source(LitSlices slices) const;
  Victim victim(LinkId link, LitSlices slices);

  std::int64_t from_itself(LinkId link, Victim victim) const;
  std::int64_t from(LinkId link, Victim victim, Source source);
  std::int64_t from_all(LinkId link, Victim victim, std::span<const Source> sources);
  // No channels of the known widths cause more than this together, wherever they lie in the victim's core. It is
  // infinite if finding it would take the formula.
  double most_from_all(LinkId link, Victim victim);
  // What the run holds besides the shared store.
  std::size_t own_bytes() const;

 private:
  static constexpr int kNone = -1;

  // Of a victim on one kind of link, for a weight of 1.
  struct Record {
    int kind;
    LitSlices slices;
    double from_itself = 0;
    double most_from_all = -1;  // until it is asked for
    int first_row = kNone;      // in `rows_`, once it has a row for each known width
    std::int64_t formula_calls = 0;
  };

  int origin_of_spreads(int width);
  std::int32_t spread_of(Victim victim, LitSlices other) const;
  int record_of(int kind, LitSlices slices);
  int add_record(int kind, LitSlices slices);
  const double* const* rows_of(Victim victim) const;
  InterferenceStore::Key key_of(const Record& record, int other_width) const;
  std::vector<double> make_row(const Record& record, int other_width) const;
  bool take_stored_rows(Record& record);
  void make_rows(Record& record);
  std::int64_t from_formula(LinkId link, Victim victim, std::span<const Source> sources);
  double most_spread(Victim victim);
  template <class Value>
  double worst_packing(LitSlices victim, const Value& value_of) const;

  std::shared_ptr<const SignalTables> tables_;
  std::shared_ptr<InterferenceStore> store_;
  int guard_;
  int stride_;  // the slices of a core
  std::vector<int> widths_;
  std::vector<int> number_of_width_;  // or −1

  std::vector<std::int32_t> spreads_;  // a row for each victim's width that has come up, by offset in half slices
  std::vector<int> origin_of_width_;   // the middle of that row, or 0

  std::vector<Record> records_;
  std::vector<const double*> rows_;
  absl::flat_hash_map<std::uint64_t, int> record_of_key_;
  // A path's links are mostly of one kind, so the same record is asked for several times in a row.
  std::uint64_t last_key_ = 0;
  int last_record_ = 0;
};

}  // namespace eonsim
