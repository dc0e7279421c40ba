// Each link adds its amplifiers' noise, interference from the victim's own core, and crosstalk from adjacent cores.
#include "reference/naive_signals.h"

#include <algorithm>

#include "eonsim/requests/admission/signal_quality_rule.h"

namespace eonsim::naive {

double noise(const RequestWorld& world, const std::vector<Placement>& placements) {
  const LineSystem& line_system = dynamic_cast<const SignalQualityRule&>(*world.admission_rules[0]).line_system();
  const std::vector<SiCarrier> full = line_system.full_load();
  const auto carrier_of = [&](const Placement& placement) {
    return line_system.carrier(placement.first % line_system.layout.core_stride(),
                               placement.width - world.spectrum_plan->guard);
  };
  const SiCarrier victim = carrier_of(placements.back());
  const int core = line_system.layout.locate(placements.back().first).core;
  const Tilt tilt = line_system.fibre.tilt(full);
  Noise sum;
  double crosstalk = 0;
  for (const LinkId link : world.paths->links(placements.back().path)) {
    std::vector<int> lit_beside(placements.back().width - world.spectrum_plan->guard);
    for (const Span& span : line_system.spans[link])
      line_system.fibre.add_amplifier(span, full, {&victim, 1}, {&sum, 1});
    for (const Placement& placement : placements) {
      if (std::ranges::count(world.paths->links(placement.path), link) == 0) continue;
      const int own = line_system.layout.locate(placement.first).core;
      const SiCarrier other = carrier_of(placement);
      if (own == core) {
        for (const Span& span : line_system.spans[link])
          sum.interference += line_system.fibre.weight(span) *
                              line_system.fibre.interference(victim, other, line_system.fibre.loss(span), tilt);
      }
      if (std::ranges::count(line_system.neighbours[core], own) == 0) continue;
      for (int slice = 0; slice < std::ssize(lit_beside); ++slice) {
        const double slice_hz = victim.hz - victim.baud / 2 + (slice + 0.5) * kSliceHz;
        if (std::abs(slice_hz - other.hz) < other.baud / 2) ++lit_beside[slice];
      }
    }
    crosstalk += line_system.crosstalk(link, std::ranges::max(lit_beside));
  }
  return sum.total() + crosstalk;
}

}  // namespace eonsim::naive
