// Each rate is stored as a count of units of the resolution, and is multiplied out when its frame is read.
#include "eonsim/flows/traffic/packed_traffic.h"

#include <algorithm>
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
    Aligned<Mbps> frame(layout().size);
    // One frame more keeps the last iteration's prefetch within the array.
    units_.resize(frame.size() * (iterations() + 1));
    const auto original = source.cursor();
    for (int t = 1; t <= iterations(); ++t) {
      original->read(t, frame);
      between_dcs_.push_back(source.between_dcs(t));
      std::ranges::transform(frame, &units_[(t - 1) * frame.size()],
                             [&](Mbps rate) { return static_cast<Mbps>(rate / static_cast<double>(resolution)); });
    }
  }

  std::unique_ptr<Cursor> cursor() const override { return std::make_unique<Unpacker>(*this); }
  Mbps peak() const override { return peak_; }
  Mbps between_dcs(int t) const override { return between_dcs_[t - 1]; }

 private:
  class Unpacker final : public Cursor {
   public:
    explicit Unpacker(const PackedTraffic& traffic) : traffic_(traffic) {}

    void read(int t, std::span<Mbps> frame) override {
      const std::int16_t* units = &traffic_.units_[(t - 1) * frame.size()];
      const std::int16_t resolution = traffic_.resolution_;
      for (std::size_t k = 0; k < frame.size(); ++k) frame[k] = units[k] * resolution;
      // The next frame is fetched into the cache while the allocator works.
      for (std::size_t k = 0; k < frame.size(); k += kVectorBytes / sizeof *units)
        __builtin_prefetch(units + frame.size() + k);
    }

   private:
    const PackedTraffic& traffic_;
  };

  Mbps peak_;
  std::int16_t resolution_;
  Aligned<std::int16_t> units_;
  std::vector<Mbps> between_dcs_;
};

}  // namespace

std::shared_ptr<const Traffic> packed(std::shared_ptr<const Traffic> traffic, Mbps resolution) {
  constexpr std::int64_t kMostRates = 4 << 20;  // 8 MiB when packed
  const bool fits_16_bits = std::max(resolution, traffic->peak() / resolution) <= INT16_MAX;
  const bool fits_cache = std::int64_t{traffic->layout().size} * traffic->iterations() <= kMostRates;
  if (!fits_16_bits || !fits_cache) return traffic;
  return std::make_shared<PackedTraffic>(*traffic, resolution);
}

}  // namespace eonsim
