#include "eonsim/requests/admission/signal_quality_rule.h"

#include <algorithm>
#include <numeric>

namespace eonsim {

SignalAdmission::SignalAdmission(const RequestWorld& world)
    : Screen(*world.paths),
      guard_(world.band->guard),
      margin_(world.signals->line_system->margin),
      by_robustness_(paths_->formats.size()),
      signals_(world.signals) {
  std::iota(by_robustness_.begin(), by_robustness_.end(), 0);
  std::ranges::stable_sort(by_robustness_, {}, [&](int format) { return paths_->formats[format].snr_db; });
  for (const Modulation& format : paths_->formats) bearable_.push_back(from_db(-format.snr_db));
}

bool SignalAdmission::is_offered(const Channel& channel) const {
  return std::ranges::count(widths_, channel.width) > 0;
}

// A faster format that saves no slice would only raise the threshold, and so keep later requests out.
SignalAdmission::Verdict SignalAdmission::judge(const Channel& channel) {
  const double noise = signals_.noise(light_of(channel));
  for (const int format : by_robustness_) {
    if (widths_[format] == channel.width) return {noise * margin_ <= bearable_[format] ? format : -1, noise};
  }
  return {-1, noise};
}

// The format with the next greater width. Widths never grow as formats get more demanding, so it is a more robust one.
int SignalAdmission::slower_than(int format) const {
  int slower = no_format();
  for (const int other : by_robustness_) {
    if (widths_[other] > widths_[format]) slower = other;
  }
  return slower;
}

bool SignalAdmission::examine(const Spectrum& /*spectrum*/, const Channel& channel) {
  verdict_ = judge(channel);
  if (verdict_.format >= 0 && signals_.is_harmless(light_of(channel))) return true;
  formats_[channel.path] = verdict_.format >= 0 ? no_format() : slower_than(formats_[channel.path]);
  return false;
}

std::optional<Channel> SignalAdmission::clear_fit(const Spectrum& spectrum, int path, int from, int past) {
  for (int format = paths_->format_of_path[first_path_ + path]; format != no_format(); format = slower_than(format)) {
    const Channel channel = {path, spectrum.first_fit(links(path), widths_[format], from), widths_[format]};
    if (channel.first < 0 || channel.first >= past) break;
    if (judge(channel).format >= 0)
      return signals_.is_harmless(light_of(channel)) ? std::optional(channel) : std::nullopt;
  }
  return std::nullopt;
}

void SignalAdmission::carry(Spectrum& /*spectrum*/, std::int64_t /*number*/, RequestTally& tally) {
  signals_.add(light_of(*admitted_), verdict_.noise, bearable_[verdict_.format]);
  tally.gsnr_db -= to_db(verdict_.noise);
}

}  // namespace eonsim
