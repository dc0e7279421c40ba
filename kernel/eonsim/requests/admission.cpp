#include "eonsim/requests/admission.h"

#include <algorithm>
#include <numeric>

#include "eonsim/support/limits.h"

namespace eonsim {

SignalAdmission::SignalAdmission(const RequestWorld& world)
    : paths_(world.paths.get()),
      guard_(world.band->guard),
      margin_(world.signals->plant->margin),
      by_speed_(paths_->formats.size()),
      signals_(world.signals),
      widths_(by_speed_.size() + 1, kMaxRow + 1) {
  std::iota(by_speed_.begin(), by_speed_.end(), 0);
  std::ranges::stable_sort(by_speed_, [&](int a, int b) { return paths_->formats[a].is_denser(paths_->formats[b]); });
  for (const Modulation& format : paths_->formats) bearable_.push_back(from_db(-format.snr_db));
}

void SignalAdmission::open(int pair, const int* widths) {
  first_path_ = paths_->first_path_of_pair[pair];
  std::copy_n(widths, by_speed_.size(), widths_.begin());
  const auto own = std::span(paths_->format_of_path).subspan(first_path_, paths_->count(pair));
  formats_.assign(own.begin(), own.end());
  refused_ = false;
  admitted_.reset();
}

bool SignalAdmission::is_offered(int width) const { return std::ranges::count(widths_, width) > 0; }

SignalAdmission::Verdict SignalAdmission::judge(const Channel& channel) {
  const double noise = signals_.noise(light_of(channel));
  for (const int format : by_speed_) {
    if (widths_[format] == channel.width && noise * margin_ <= bearable_[format]) return {format, noise};
  }
  return {-1, noise};
}

// The next with another width, since judge() tries all of one width at once.
int SignalAdmission::slower_than(int format) const {
  const auto slower = std::find_if(std::ranges::find(by_speed_, format), by_speed_.end(),
                                   [&](int other) { return widths_[other] != widths_[format]; });
  return slower != by_speed_.end() ? *slower : static_cast<int>(by_speed_.size());
}

bool SignalAdmission::admits(const Channel& channel) {
  const Verdict verdict = judge(channel);
  if (verdict.format >= 0 && is_harmless(channel)) return admitted_ = channel, verdict_ = verdict, true;
  formats_[channel.path] = verdict.format >= 0 ? by_speed_.size() : slower_than(formats_[channel.path]);
  refused_ = true;
  return false;
}

std::optional<Channel> SignalAdmission::clear_fit(const Spectrum& spectrum, int path, int from, int past) {
  for (int format = paths_->format_of_path[first_path_ + path]; format < std::ssize(by_speed_);
       format = slower_than(format)) {
    const Channel channel = {path, spectrum.first_fit(paths_->links(first_path_ + path), widths_[format], from),
                             widths_[format]};
    if (channel.first < 0 || channel.first >= past) break;
    if (judge(channel).format >= 0) return is_harmless(channel) ? std::optional(channel) : std::nullopt;
  }
  return std::nullopt;
}

bool SignalAdmission::carry(const Channel& channel, double& gsnr_db) {
  const bool known = admitted_ && admitted_->path == channel.path && admitted_->first == channel.first &&
                     admitted_->width == channel.width;
  if (!known && !admits(channel)) return false;
  signals_.add(light_of(channel), verdict_.noise, bearable_[verdict_.format]);
  gsnr_db = -to_db(verdict_.noise);
  return true;
}

}  // namespace eonsim
