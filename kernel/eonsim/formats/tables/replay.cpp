// A row gives either a holding time or a departure. The other is worked out in the table's own unit, before both are
// converted to hours.
#include "eonsim/formats/tables/replay.h"

#include <algorithm>
#include <utility>

#include "eonsim/formats/text/table_specs.h"

namespace eonsim {
namespace {

enum ReplayField : std::uint8_t { kArrival, kSource, kTarget, kHolding, kDeparture, kRate, kWidth, kWarmUp };

constexpr double kLargestReplayTime = 1e18;

}  // namespace

TableSpec replay_spec() {
  Field arrival = duration_field({"time", "t", "arrival", "arrivaltime", "start", "timestamp"},
                                 {"starttime", "setuptime", "requesttime", "tarrival", "tstart", "begin"});
  arrival.required = true;
  const Field holding = duration_field({"holding", "holdingtime", "duration"},
                                       {"holdtime", "hold", "servicetime", "lifetime", "tholding"});
  const Field departure = duration_field({"departure"}, {"departuretime", "end", "endtime", "release", "releasetime",
                                                         "teardown", "teardowntime", "tdeparture", "tend", "stop"});
  Field slices = slices_field();
  std::erase(slices.names, "width");
  const Field warm_up = {.names = {"warmup"}, .required = false, .numeric = true};
  TableSpec spec = {"replay",
                    {arrival, from_field(), to_field(), holding, departure, gbps_field().optional(), slices, warm_up},
                    {{kHolding, kDeparture}, {kRate, kWidth}}};
  // What a trace says of its own run.
  for (const char* name : {"width", "outcome", "path", "firstslice", "core", "band", "gsnrdb"})
    spec.fields.push_back(ignored_field(name));
  return spec;
}

ReplayReader::ReplayReader(Lines lines, ReadContext context, const Network& network)
    : context_(std::move(context)),
      records_(std::move(lines), context_),
      csv_(records_, replay_spec()),
      names_(network),
      nodes_(static_cast<int>(network.nodes.size())) {
  csv_.need_header();
  if (csv_.has_column(kRate) && csv_.has_column(kWidth))
    refuse_at(csv_.file(), 1,
              "the file needs a column of gbps or one of slices, and not both; --columns says which is which");
  if (csv_.has_column(kHolding) && csv_.has_column(kDeparture))
    context_.unused(csv_.file(), "columns", {csv_.heading(kDeparture)});
  times_.emplace(csv_, std::vector<int>{kArrival, csv_.has_column(kHolding) ? kHolding : kDeparture});
  if (times_->converts())
    context_.note(csv_.file(), "its times are converted to hours, the unit of traces and of failures that name none");
}

bool ReplayReader::by_width() const { return csv_.has_column(kWidth); }

std::optional<ReplayedRequest> ReplayReader::next() {
  if (!csv_.next()) return std::nullopt;
  const TableTime arrival = times_->read(kArrival, -kLargestReplayTime, kLargestReplayTime);
  const double time = arrival.in_unit(kSecondsPerHour);
  const double previous_time = time_;
  time_ = time;
  if (time < previous_time) csv_.refuse_value(kArrival, "is before that of the row above; sort the rows by time");
  const int from = csv_.node(kSource, names_);
  const int to = csv_.node(kTarget, names_);
  if (from == to) csv_.refuse_value(kTarget, "is the request's own source");
  const bool warm_up = csv_.has(kWarmUp) && csv_.whole_number(kWarmUp, 0, 1) == 1;
  if (warm_up && counting_) csv_.refuse_value(kWarmUp, "follows a request that counts");
  counting_ = !warm_up;
  const double size =
      by_width() ? static_cast<double>(csv_.whole_number(kWidth, 1, kMaxSlices)) : csv_.number(kRate, 0.001, 1e6);
  TableTime holding = {};
  TableTime departure = {};
  if (csv_.has_column(kHolding)) {
    holding = times_->read(kHolding, 0, kLargestReplayTime);
    departure = arrival + holding;
  } else {
    departure = times_->read(kDeparture, -kLargestReplayTime, kLargestReplayTime);
    holding = departure - arrival;
    if (holding.value < 0) csv_.refuse_value(kDeparture, "is before the arrival");
  }
  return ReplayedRequest{.time = time,
                         .holding = holding.in_unit(kSecondsPerHour),
                         .pair = from * nodes_ + to,
                         .size = size,
                         .warm_up = warm_up,
                         // Converting a time of 17 digits may round it down, to before the arrival.
                         .departure = std::max(time, departure.in_unit(kSecondsPerHour))};
}

}  // namespace eonsim
