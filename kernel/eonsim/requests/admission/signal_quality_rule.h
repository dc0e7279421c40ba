// The admission rule of --physics live (docs/reference/physics.md). A channel must be clean enough for its own format,
// and must leave every light-path that is there clean enough for theirs. A dedicated backup is lit like any other.
#pragma once

#include <memory>
#include <vector>

#include "eonsim/network/modulation.h"
#include "eonsim/physics/signals.h"
#include "eonsim/requests/admission/rule.h"

namespace eonsim {

class SignalQualityRule final : public AdmissionRule {
 public:
  SignalQualityRule(const std::shared_ptr<const SignalTables>& tables, std::span<const Modulation> formats, int guard);
  std::unique_ptr<AdmissionRule> clone() const override { return std::make_unique<SignalQualityRule>(*this); }

  Ruling judge(const Proposal& proposal) override;
  Outcome cause() const override { return Outcome::kPoorSignal; }
  void add(const Proposal& proposal) override;
  void remove(const PathChannel& channel) override { signals_.remove(lit_part(channel)); }
  void count(RequestTally& tally) const override { tally.gsnr_db -= to_db(working_.measured.noise); }
  bool is_consistent() const override { return signals_.all_meet_their_limits(); }
  bool measures_noise() const override { return true; }
  std::optional<double> gsnr_db(const PathChannel& channel) override;

  const LineSystem& line_system() const { return signals_.line_system(); }
  const Signals& signals() const { return signals_; }
  // The noise that a light-path has now, as a share of its power.
  double noise_of(const PathChannel& channel) const { return signals_.noise_of(lit_part(channel)); }

 private:
  struct Judged {
    Signals::Measurement measured;
    double limit = 0;  // the most noise at which the channel's format works
  };

  double noise_limit(const Proposal& proposal) const;
  Signals::LitChannel lit_part(const PathChannel& channel) const {
    return {.links = channel.links, .first = channel.first, .width = channel.width - guard_};
  }

  int guard_;
  double margin_;  // as a ratio
  std::vector<int> formats_by_robustness_;
  std::vector<double> limit_of_format_;
  Signals signals_;
  // Of the channels that were judged last. Working them out again in add() would take as long as judging.
  Judged working_;
  Judged backup_;
};

}  // namespace eonsim
