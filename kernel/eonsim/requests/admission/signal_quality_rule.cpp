// Turns the noise that Signals keeps track of into rulings. The margin applies to a new channel only.
#include "eonsim/requests/admission/signal_quality_rule.h"

#include <cassert>

namespace eonsim {

SignalQualityRule::SignalQualityRule(const std::shared_ptr<const SignalTables>& tables,
                                     std::span<const Modulation> formats, int guard)
    : guard_(guard),
      margin_(tables->line_system->margin),
      formats_by_robustness_(formats_by_robustness(formats, FormatLimit::kSnr)),
      signals_(tables, guard) {
  for (const Modulation& format : formats) limit_of_format_.push_back(from_db(-format.snr_db));
}

// A channel takes the most robust format of its width. A faster one that saves no slice would only lower its limit, and
// so keep later requests out.
double SignalQualityRule::noise_limit(const Proposal& proposal) const {
  for (const int format : formats_by_robustness_) {
    if (proposal.width_of_format[format] == proposal.channel.width) return limit_of_format_[format];
  }
  return -1;  // no format has this width, so no noise is low enough
}

Ruling SignalQualityRule::judge(const Proposal& proposal) {
  const Signals::LitChannel light = lit_part(proposal.channel);
  Judged& judged = proposal.is_backup() ? backup_ : working_;
  judged = {.measured = signals_.measure(light), .limit = noise_limit(proposal)};
  if (!(judged.measured.noise * margin_ <= judged.limit)) return Ruling::kTryWiderFormat;
  // A backup shares no link with its working channel, but a third light-path may cross both and suffer from the two.
  const bool is_harmless =
      proposal.is_backup() ? signals_.are_harmless(lit_part(*proposal.working), light) : signals_.is_harmless(light);
  return is_harmless ? Ruling::kAdmitted : Ruling::kPathRuledOut;
}

void SignalQualityRule::add(const Proposal& proposal) {
  const Judged& judged = proposal.is_backup() ? backup_ : working_;
  assert(judged.measured == signals_.measure(lit_part(proposal.channel)) && judged.measured.noise <= judged.limit);
  signals_.add(lit_part(proposal.channel), judged.measured, judged.limit);
}

std::optional<double> SignalQualityRule::gsnr_db(const PathChannel& channel) {
  return -to_db(signals_.measure(lit_part(channel)).noise);
}

}  // namespace eonsim
