// A link without spans of its own is taken as one long span. Spans that are too long are cut into equal pieces, with an
// amplifier between each two.
#include "eonsim/physics/spans.h"

#include <algorithm>
#include <cmath>

#include "eonsim/support/error.h"

namespace eonsim {
namespace {

// As in GNPy, every piece has the connectors of the whole. A lumped loss goes to the piece in which it lies.
void append_pieces(const Span& span, std::size_t count, std::vector<Span>& spans) {
  if (count == 0) return;
  Span piece = span;
  piece.km = span.km / static_cast<double>(count);
  piece.amplified = true;
  piece.lumped_losses.clear();
  const std::size_t first = spans.size();
  spans.insert(spans.end(), count, piece);
  spans.back().amplified = span.amplified;
  for (const LumpedLoss& lumped : span.lumped_losses) {
    const std::size_t index = count == 1 ? 0 : std::min(static_cast<std::size_t>(lumped.km / piece.km), count - 1);
    const double km = std::clamp(lumped.km - static_cast<double>(index) * piece.km, 0.0, piece.km);
    spans[first + index].lumped_losses.push_back({.km = km, .db = lumped.db});
  }
}

double interpolated_db_km(const std::vector<LossAtFrequency>& points, double thz) {
  const auto above = std::ranges::upper_bound(points, thz, {}, &LossAtFrequency::thz);
  if (above == points.begin()) return points.front().db_km;
  if (above == points.end()) return points.back().db_km;
  const LossAtFrequency& below = *std::prev(above);
  return std::lerp(below.db_km, above->db_km, (thz - below.thz) / (above->thz - below.thz));
}

}  // namespace

std::vector<std::vector<Span>> spans_of_links(const Network& network, const OpticsSpec& optics) {
  const auto pieces_of = [&](double km) { return static_cast<std::size_t>(std::ceil(km / optics.span_km)); };
  std::vector<std::vector<Span>> all(2 * network.links.size());
  for (std::size_t link = 0; link < all.size(); ++link) {
    if (network.link_spans.empty() || network.link_spans[link].empty()) {
      const std::int64_t metres = network.links[link / 2].metres;
      const double km = static_cast<double>(metres) / 1000;
      append_pieces({.km = km}, pieces_of(km), all[link]);
      continue;
    }
    if (!network.link_spans[link].back().amplified)
      refuse("custom_network: the last span of link_spans[", link, "] must be amplified");
    for (const Span& span : network.link_spans[link])
      append_pieces(span, span.km <= kLongestOwnSpanKm ? 1 : pieces_of(span.km), all[link]);
  }
  return all;
}

bool has_loss_by_frequency(std::span<const Span> spans) {
  return std::ranges::any_of(spans, [](const Span& span) { return !span.loss_by_frequency.empty(); });
}

Span at_frequency(const Span& span, double hz) {
  Span plain = {.km = span.km,
                .loss_db_km = span.loss_db_km,
                .extra_loss_db = span.extra_loss_db,
                .input_loss_db = span.input_loss_db,
                .amplified = span.amplified};
  if (!span.loss_by_frequency.empty()) plain.loss_db_km = interpolated_db_km(span.loss_by_frequency, hz / 1e12);
  // GNPy's analytic model, too, takes a fibre's interference as if its lumped losses came after it.
  for (const LumpedLoss& lumped : span.lumped_losses) plain.extra_loss_db += lumped.db;
  return plain;
}

}  // namespace eonsim
