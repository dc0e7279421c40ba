// The launch power and the links' worst noise both come from the full load, in which equal channels fill every band.
// Only a sample of those channels is evaluated.
#include "eonsim/physics/line_system.h"

#include <boost/math/tools/minima.hpp>

#include <algorithm>
#include <set>

#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

// The C band rises from one edge, and the L band ends below the other.
constexpr double kLowestOfC = 191.6e12;
constexpr double kHighestOfL = 191.1e12;
constexpr int kSlicesOfC = 350;

// Steps through the directed links, in which the two directions of a link lie side by side.
constexpr std::size_t kBothDirections = 1;
constexpr std::size_t kOneDirection = 2;

std::vector<Span> all_spans(const std::vector<std::vector<Span>>& spans, std::size_t step) {
  std::vector<Span> all;
  for (std::size_t link = 0; link < spans.size(); link += step)
    all.insert(all.end(), spans[link].begin(), spans[link].end());
  return all;
}

// The frequencies at which the loss of some span is given, and so may have a peak or a dip.
std::set<double> frequencies_of_losses(const std::vector<std::vector<Span>>& spans_of_link) {
  std::set<double> frequencies;
  for (const std::vector<Span>& spans : spans_of_link) {
    for (const Span& span : spans) {
      for (const LossAtFrequency& point : span.loss_by_frequency) frequencies.insert(point.thz * 1e12);
    }
  }
  return frequencies;
}

double worst_of(const std::vector<Noise>& noise) { return std::ranges::max(noise, {}, &Noise::total).total(); }

}  // namespace

std::vector<std::vector<int>> adjacent_cores(int cores) {
  std::vector<std::vector<int>> all(cores);
  const auto join = [&](int a, int b) {
    all[a].push_back(b);
    all[b].push_back(a);
  };
  const auto join_ring = [&](int count) {
    for (int k = 0; k < count; ++k) join(k, (k + 1) % count);
  };
  if (cores == 7) {
    // Cores 0 to 5 lie around core 6.
    join_ring(6);
    for (int k = 0; k < 6; ++k) join(k, 6);
  } else if (cores == 12) {
    join_ring(12);
  } else if (cores == 19) {
    // Cores 0 to 11 lie around cores 12 to 17, and those around core 18. Each of the inner ring touches three outer
    // ones.
    join_ring(12);
    for (int k = 0; k < 6; ++k) {
      const int inner = 12 + k;
      join(inner, 12 + (k + 1) % 6);
      join(inner, 18);
      for (const int outer : {(2 * k + 11) % 12, 2 * k, 2 * k + 1}) join(inner, outer);
    }
  }
  return all;
}

LineSystem::LineSystem(const Network& network, const OpticsSpec& optics, const BandLayout& layout, int comb_width,
                       double coupling)
    : fibre(optics),
      layout(layout),
      spans(spans_of_links(network, optics)),
      neighbours(coupling > 0 ? adjacent_cores(layout.cores) : std::vector<std::vector<int>>(layout.cores)),
      margin(from_db(optics.margin)),
      slice_watts(from_db(optics.launch_power.value_or(0)) / 1000),
      comb_width_(std::min(comb_width, layout.slices)),
      coupling_(coupling) {
  notices = fibre.check(full_load(), all_spans(spans, kBothDirections));
  if (layout.slices > kSlicesOfC)
    notices.push_back(cat("--slices: ", layout.slices, " reach past the C band's ", kSlicesOfC,
                          ", and are taken to be amplified alike"));
  if (!optics.launch_power) choose_power();
  bound_noise_of_links();
}

void LineSystem::bound_noise_of_links() {
  constexpr double kAbsurdNoise = 1e100;
  Comb comb = sampled_load();
  const auto most = static_cast<int>(std::ranges::max(neighbours, {}, &std::vector<int>::size).size());
  for (int link = 0; link < std::ssize(spans); ++link) {
    const std::vector<Noise> noise = comb.noise(spans[link]);
    worst_noise.push_back(worst_of(noise) + crosstalk(link, most));
    least_noise.push_back(std::ranges::min(noise, {}, &Noise::amplifiers).amplifiers);
    if (!(worst_noise.back() < kAbsurdNoise))
      refuse_flag("launch-power", "Raman scattering at this power is past the formulas' range");
  }
}

SiCarrier LineSystem::carrier(int first, int width) const {
  const SlicePlace place = layout.locate(first);
  const double start = place.band == 0 ? kLowestOfC : kHighestOfL - layout.slices * kSliceHz;
  return {.hz = start + (place.slice + width / 2.0) * kSliceHz, .baud = width * kSliceHz, .watts = width * slice_watts};
}

std::vector<SiCarrier> LineSystem::full_load() const {
  std::vector<SiCarrier> lit;
  for (int band = 0; band < layout.bands; ++band) {
    for (int first = 0; first < layout.slices; first += comb_width_)
      lit.push_back(carrier(layout.start(band) + first, std::min(comb_width_, layout.slices - first)));
  }
  return lit;
}

// Noise changes so slowly over a band that a few places find its extremes to a few hundredths of a dB. A loss by
// frequency may turn sharply, so the channels on either side of each of its points are among those places.
Comb LineSystem::sampled_load() const {
  constexpr int kSteps = 12;
  const int last = layout.slices / comb_width_ - 1;
  const std::set<double> turning_points = frequencies_of_losses(spans);
  std::vector<SiCarrier> victims;
  for (int band = 0; band < layout.bands; ++band) {
    const auto channel = [&](int number) { return carrier(layout.start(band) + number * comb_width_, comb_width_); };
    std::set<int> numbers;
    for (int step = 0; step <= kSteps; ++step) numbers.insert(last * step / kSteps);
    for (const double hz : turning_points) {
      const auto below = static_cast<int>(std::floor((hz - channel(0).hz) / (comb_width_ * kSliceHz)));
      if (below >= 0 && below < last) numbers.insert({below, below + 1});
    }
    for (const int number : numbers) victims.push_back(channel(number));
  }
  return {fibre, full_load(), victims};
}

// Finds the power, to a tenth of a dB, that gives the least noise in the worst place of the band, summed over the
// network.
void LineSystem::choose_power() {
  constexpr double kLowestDbm = -25;
  constexpr double kHighestDbm = 10;
  constexpr int kPrecisionBits = 10;
  constexpr double kNoiseFloor = 1e-30;  // keeps the logarithm finite on a network without spans
  const std::vector<Span> all = all_spans(spans, kOneDirection);
  const auto noise_at = [&](double dbm) {
    slice_watts = from_db(dbm) / 1000;
    return std::log(worst_of(sampled_load().noise(all)) + kNoiseFloor);
  };
  const double best = boost::math::tools::brent_find_minima(noise_at, kLowestDbm, kHighestDbm, kPrecisionBits).first;
  slice_watts = from_db(std::round(10 * best) / 10) / 1000;
  notices.push_back(cat("the launch power is ", fixed(launch_dbm(), 1),
                        " dBm a slice, the best at full load; --launch-power gives another"));
}

double LineSystem::crosstalk(int link, int neighbours) const {
  double metres = 0;
  for (const Span& span : spans[link]) metres += span.km * 1000;
  const double kept = std::exp(-(neighbours + 1) * coupling_ * metres);
  return neighbours * (1 - kept) / (1 + neighbours * kept);
}

}  // namespace eonsim
