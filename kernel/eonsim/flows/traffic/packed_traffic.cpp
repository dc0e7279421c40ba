// Each rate is stored as a count of units of the resolution.
#include "eonsim/flows/traffic/packed_traffic.h"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace eonsim {
namespace {

class PackedTraffic final : public Traffic {
 public:
  PackedTraffic(const Traffic& source, Mbps resolution)
      : Traffic(source.layout().nodes, source.iterations()), peak_(source.peak()), resolution_(resolution) {
    const std::size_t size = layout().size;
    // One frame more keeps the last iteration's prefetch within the array.
    units_.reserve(size * (iterations() + 1));
    if (const auto original = source.unit_cursor()) {
      assert(original->unit() == resolution);
      for (int t = 1; t <= iterations(); ++t) {
        const std::span<const Units> frame = original->read_units(t);
        units_.insert(units_.end(), frame.begin(), frame.end());
      }
    } else {
      pack_rates(source);
    }
    units_.resize(size * (iterations() + 1));
  }

  std::unique_ptr<Cursor> cursor() const override { return unit_cursor(); }
  std::optional<Mbps> unit() const override { return resolution_; }
  std::unique_ptr<UnitCursor> unit_cursor() const override { return std::make_unique<Reader>(*this); }
  Mbps peak() const override { return peak_; }

 private:
  class Reader final : public UnitCursor {
   public:
    explicit Reader(const PackedTraffic& traffic) : UnitCursor(traffic.resolution_), traffic_(traffic) {}

    std::span<const Units> read_units(int t) override {
      const std::size_t size = traffic_.layout().size;
      return {&traffic_.units_[(t - 1) * size], size};
    }
    const Units* stored_frame(int t) const override { return &traffic_.units_[(t - 1) * traffic_.layout().size]; }

   private:
    const PackedTraffic& traffic_;
  };

  void pack_rates(const Traffic& source) {
    Aligned<Mbps> frame(layout().size);
    units_.resize(frame.size() * iterations());
    const auto original = source.cursor();
    const auto resolution = static_cast<double>(resolution_);
    for (int t = 1; t <= iterations(); ++t) {
      original->read(t, frame);
      std::ranges::transform(frame, &units_[(t - 1) * frame.size()],
                             [&](Mbps rate) { return static_cast<Units>(rate / resolution); });
    }
  }

  Mbps peak_;
  Mbps resolution_;
  Aligned<Units> units_;
};

}  // namespace

std::shared_ptr<const Traffic> packed(std::shared_ptr<const Traffic> traffic, Mbps resolution) {
  constexpr std::int64_t kMostRates = 4 << 20;  // 8 MiB when packed
  const bool fits_16_bits = traffic->peak() / resolution <= INT16_MAX;
  const bool fits_cache = std::int64_t{traffic->layout().size} * traffic->iterations() <= kMostRates;
  if (!fits_16_bits || !fits_cache) return traffic;
  return std::make_shared<PackedTraffic>(*traffic, resolution);
}

}  // namespace eonsim
