#include "eonsim/formats/tables/replay.h"

#include <utility>

namespace eonsim {
namespace {

enum ReplayField : std::uint8_t { kArrival, kSource, kTarget, kHolding, kRate, kWidth, kWarmUp, kPlacedWidth };

// The last seven are what a trace says of its own run, and are passed over without a notice.
std::vector<Field> replay_fields() {
  Field slices = slices_field();
  std::erase(slices.names, "width");
  return {{{"time", "t", "arrival", "arrivaltime", "start", "timestamp"}, nullptr, true, true},
          from_field(),
          to_field(),
          {{"holding", "holdingtime", "duration"}, nullptr, true, true},
          gbps_field().optional(),
          slices,
          {{"warmup"}, nullptr, false, true},
          {{"width"}, nullptr, false},
          {{"outcome"}, nullptr, false},
          {{"path"}, nullptr, false},
          {{"firstslice"}, nullptr, false},
          {{"core"}, nullptr, false},
          {{"band"}, nullptr, false},
          {{"gsnrdb"}, nullptr, false}};
}

}  // namespace

ReplayReader::ReplayReader(Lines lines, Reading reading, const Network& network)
    : reading_(std::move(reading)),
      records_(std::move(lines), reading_),
      csv_(records_, "replay", replay_fields()),
      names_(network),
      nodes_(static_cast<int>(network.nodes.size())) {
  csv_.need_header();
  if (csv_.has_column(kRate) == csv_.has_column(kWidth))
    refuse_at(csv_.file(), 1,
              "the file needs a column of gbps or one of slices, and not both; --columns says which is which");
}

bool ReplayReader::by_width() const { return csv_.has_column(kWidth); }

std::optional<ReplayedRequest> ReplayReader::next() {
  if (!csv_.next()) return std::nullopt;
  const double time = csv_.number(kArrival, -1e18, 1e18);
  if (time < std::exchange(time_, time))
    csv_.refuse_value(kArrival, "is before that of the row above; sort the rows by time");
  const int from = csv_.node(kSource, names_);
  const int to = csv_.node(kTarget, names_);
  if (from == to) csv_.refuse_value(kTarget, "is the request's own source");
  const bool warm_up = csv_.has(kWarmUp) && csv_.whole_number(kWarmUp, 0, 1) == 1;
  if (warm_up && counting_) csv_.refuse_value(kWarmUp, "follows a request that counts");
  counting_ = !warm_up;
  const double size =
      by_width() ? static_cast<double>(csv_.whole_number(kWidth, 1, kMaxSlices)) : csv_.number(kRate, 0.001, 1e6);
  return ReplayedRequest{time, csv_.number(kHolding, 0, 1e18), from * nodes_ + to, size, warm_up};
}

}  // namespace eonsim
