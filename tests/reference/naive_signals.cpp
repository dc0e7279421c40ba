#include "reference/naive_signals.h"

#include <algorithm>

#include "eonsim/physics/signals.h"

namespace eonsim::naive {

double noise(const RequestWorld& world, const std::vector<Stay>& stays) {
  const Plant& plant = *world.signals->plant;
  const std::vector<Tone> full = plant.full_load();
  const auto tone_of = [&](const Stay& stay) {
    return plant.tone(stay.first % plant.lanes.core_stride(), stay.width - world.band->guard);
  };
  const Tone victim = tone_of(stays.back());
  const int core = plant.lanes.locate(stays.back().first).core;
  const Tilt tilt = plant.fibre.tilt(full);
  Noise sum;
  double crosstalk = 0;
  for (const LinkId link : world.paths->links(stays.back().path)) {
    std::vector<int> lit_beside(stays.back().width - world.band->guard);
    for (const Span& span : plant.spans[link]) plant.fibre.add_amplifier(span, full, {&victim, 1}, {&sum, 1});
    for (const Stay& stay : stays) {
      if (std::ranges::count(world.paths->links(stay.path), link) == 0) continue;
      const int own = plant.lanes.locate(stay.first).core;
      const Tone other = tone_of(stay);
      for (const Span& span : std::span(plant.spans[link]).first(own == core ? plant.spans[link].size() : 0))
        sum.interference +=
            plant.fibre.weight(span) * plant.fibre.interference(victim, other, plant.fibre.loss(span), tilt);
      for (int slice = 0; std::ranges::count(plant.neighbours[core], own) > 0 && slice < std::ssize(lit_beside);
           ++slice)
        lit_beside[slice] +=
            std::abs(victim.hz - victim.baud / 2 + (slice + 0.5) * kSliceHz - other.hz) < other.baud / 2 ? 1 : 0;
    }
    crosstalk += plant.crosstalk(link, std::ranges::max(lit_beside));
  }
  return sum.total() + crosstalk;
}

}  // namespace eonsim::naive
