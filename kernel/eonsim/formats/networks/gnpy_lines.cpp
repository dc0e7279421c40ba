// Each fibre and each attenuator becomes a span without gain, and an amplifier marks the span before it as amplified.
#include "eonsim/formats/networks/gnpy_lines.h"

#include <algorithm>
#include <utility>

#include "eonsim/network/spectrum_plan.h"
#include "eonsim/physics/spans.h"
#include "eonsim/support/text.h"

namespace eonsim {
namespace {

constexpr double kDefaultFusedDb = 1;  // as in GNPy

// Nothing if the member is missing or empty. The YANG form writes an unset value as [null].
const Tree* given_member(const Tree* parent, std::string_view key) {
  const Tree* member = parent != nullptr ? parent->find(key) : nullptr;
  return member != nullptr && (!member->children.empty() || !trim(member->text).empty()) ? member : nullptr;
}

double member_or(const std::string& file, const Tree* parent, std::string_view key, double otherwise) {
  const Tree* member = given_member(parent, key);
  return member != nullptr ? number_of(file, *member) : otherwise;
}

std::vector<LumpedLoss> read_lumped_losses(const std::string& file, const Tree& list, double fibre_km) {
  if (list.children.empty()) refuse_at(file, list.line, "lumped_losses must be a list of positions and losses");
  std::vector<LumpedLoss> losses;
  for (const Tree& item : list.children) {
    const double km = number_of(file, child_of(file, item, "position"));
    if (km < 0 || km > fibre_km)
      refuse_at(file, item.line, "the position '", exact(km), "' is not within the fibre's ", exact(fibre_km), " km");
    losses.push_back({.km = km, .db = number_of(file, child_of(file, item, "loss"))});
  }
  return losses;
}

// The plain form has a list of frequencies and a list of values, and the YANG form one list of pairs.
std::vector<LossAtFrequency> read_loss_by_frequency(const std::string& file, const Tree& table) {
  std::vector<LossAtFrequency> points;
  const auto add = [&](const Tree& frequency, const Tree& value) {
    const double thz = number_of(file, frequency) / 1e12;
    if (thz <= 1 || thz > 1000)
      refuse_at(file, frequency.line, quote(frequency.text), " is no frequency of light in Hz, such as 193.1e12");
    if (std::ranges::count(points, thz, &LossAtFrequency::thz) > 0)
      refuse_at(file, frequency.line, "the fibre has two losses at ", exact(thz), " THz");
    points.push_back({.thz = thz, .db_km = number_of(file, value)});
  };
  constexpr std::size_t kMostPoints = 10'000;
  const Tree* frequencies = table.find("frequency");
  if ((frequencies != nullptr ? *frequencies : table).children.size() > kMostPoints)
    refuse_at(file, table.line, "more frequencies than the limit of ", kMostPoints, "; reduce the list");
  if (frequencies != nullptr) {
    const std::vector<Tree>& values = child_of(file, table, "value").children;
    if (values.size() != frequencies->children.size())
      refuse_at(file, table.line, table.key, " has ", frequencies->children.size(), " frequencies and ", values.size(),
                " values");
    for (std::size_t k = 0; k < values.size(); ++k) add(frequencies->children[k], values[k]);
  } else {
    for (const Tree& item : table.children)
      add(child_of(file, item, "frequency"), child_of(file, item, "loss_coef_value"));
  }
  if (points.empty()) refuse_at(file, table.line, table.key, " must list frequencies and their losses");
  std::ranges::sort(points, {}, &LossAtFrequency::thz);
  return points;
}

void read_fibre_loss(const std::string& file, const Tree& params, Span& span) {
  const Tree* coefficient = given_member(&params, "loss_coef");
  const Tree* table = given_member(&params, "loss_coef_per_frequency");
  if (table == nullptr && coefficient != nullptr && !coefficient->children.empty()) table = coefficient;
  if (table == nullptr) {
    if (coefficient != nullptr) span.loss_db_km = number_of(file, *coefficient);
    return;
  }
  std::vector<LossAtFrequency> points = read_loss_by_frequency(file, *table);
  if (points.size() == 1) {
    span.loss_db_km = points[0].db_km;
  } else {
    span.loss_by_frequency = std::move(points);
  }
}

}  // namespace

std::vector<const Tree*> GnpyLines::add_fibre(const Tree& element, const Tree& params, double km) {
  // GNPy's design puts an amplifier between two fibres that no Fused element joins.
  if (after_fibre_) spans_.back().amplified = true;
  after_fibre_ = true;

  Span span = {.km = km,
               .extra_loss_db = member_or(file_, &params, "con_out", 0),
               .input_loss_db = member_or(file_, &params, "con_in", 0) + member_or(file_, &params, "att_in", 0),
               .amplified = false};
  read_fibre_loss(file_, params, span);
  if (const Tree* list = given_member(&params, "lumped_losses"))
    span.lumped_losses = read_lumped_losses(file_, *list, km);
  if (!is_sound(span)) {
    refuse_at(file_, params.line, "a fibre needs a length of up to ", kMaxLinkKm,
              " km, a loss_coef of 0.01 to 10 dB/km, and other losses of 0 to 100 dB");
  }

  if (km > kLongestOwnSpanKm) ++long_fibres_;
  if (!span.lumped_losses.empty()) ++fibres_with_lumped_losses_;
  if (given_member(element.find("operational"), "raman_pumps") != nullptr) ++pumped_fibres_;
  spans_.push_back(std::move(span));

  std::vector<const Tree*> used;
  for (const char* key : {"con_in", "con_out", "att_in", "loss_coef", "loss_coef_per_frequency", "lumped_losses"}) {
    if (const Tree* member = params.find(key)) used.push_back(member);
  }
  return used;
}

void GnpyLines::add_attenuator(const Tree& element, double db) {
  after_fibre_ = false;
  const Span span = {.km = 0, .extra_loss_db = db, .amplified = false};
  if (!is_sound(span)) refuse_at(file_, element.line, quote(element.get("uid")), " needs a loss of 0 to 100 dB");
  if (db > 0) spans_.push_back(span);
}

void GnpyLines::add_fused(const Tree& element) {
  add_attenuator(element, member_or(file_, element.find("params"), "loss", kDefaultFusedDb));
}

void GnpyLines::add_amplifier(const Tree& element) {
  add_attenuator(element, member_or(file_, element.find("operational"), "in_voa", 0));
  if (spans_.empty() || spans_.back().amplified) {
    ++idle_amplifiers_;
    return;
  }
  spans_.back().amplified = true;
}

std::vector<Span> GnpyLines::end_line() {
  // The node restores the launch power. If fibre follows the last amplifier, it does so with an amplifier of its own.
  const auto after_last_amplifier =
      std::find_if(spans_.rbegin(), spans_.rend(), [](const Span& span) { return span.amplified; }).base();
  const bool ends_in_fibre =
      std::any_of(after_last_amplifier, spans_.end(), [](const Span& span) { return span.km > 0; });
  if (after_fibre_ || ends_in_fibre) {
    spans_.back().amplified = true;
  } else {
    losses_at_nodes_ += spans_.end() - after_last_amplifier;
    spans_.erase(after_last_amplifier, spans_.end());
  }
  after_fibre_ = false;
  return std::exchange(spans_, {});
}

void GnpyLines::give_notices(ReadContext& context) const {
  context.note(file_,
               "the lengths and losses of fibres and Fused elements are used, and every amplifier restores the launch "
               "power. Not used: type_variety, the gains and tilts of amplifiers, the settings and noise of ROADMs and "
               "transceivers, and the equipment file's default connectors and padding");
  context.count(
      file_, long_fibres_,
      cat("fibres over ", kLongestOwnSpanKm, " km, which --span-km cuts into spans where GNPy aims at 90 km"));
  context.count(file_, fibres_with_lumped_losses_,
                "fibres whose lumped losses do not lower their own interference, as in GNPy's analytic model");
  context.count(file_, pumped_fibres_, "fibres whose Raman pumps are left out");
  context.count(file_, idle_amplifiers_, "amplifiers that follow no loss, such as boosters, whose noise is left out");
  context.count(file_, losses_at_nodes_, "Fused elements between a line's last amplifier and its node, left out");
  context.count(file_, unknown_elements_, "elements of an unknown type, left out");
}

}  // namespace eonsim
