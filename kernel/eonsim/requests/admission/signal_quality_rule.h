// The rules of --physics live (docs/reference/physics.md).
#pragma once

#include <vector>

#include "eonsim/physics/signals.h"
#include "eonsim/requests/admission/admission_control.h"

namespace eonsim {

// Each candidate starts in the narrowest format that could work there. After a noisy channel it falls back to a slower
// one, and it drops out if there is none or others would suffer.
class SignalAdmission final : public Screen {
 public:
  explicit SignalAdmission(const RequestWorld& world);
  std::unique_ptr<Screen> clone() const override { return std::make_unique<SignalAdmission>(*this); }

  bool is_offered(const Channel& channel) const override;
  std::optional<Channel> clear_fit(const Spectrum& spectrum, int path, int from, int past) override;
  double gsnr_db(const Channel& channel) override { return -to_db(judge(channel).noise); }
  Outcome cause() const override { return Outcome::kPoorSignal; }
  void carry(Spectrum& spectrum, std::int64_t number, RequestTally& tally) override;
  void release(Spectrum& /*spectrum*/, std::int64_t /*number*/, const Placement& stay) override {
    signals_.remove(light_of(stay));
  }

  double noise_of(const Placement& stay) const { return signals_.noise_of(light_of(stay)); }

 private:
  struct Verdict {
    int format;  // the most robust of the channel's width, or −1 if that does not work
    double noise;
  };

  bool examine(const Spectrum& spectrum, const Channel& channel) override;
  Verdict judge(const Channel& channel);
  int slower_than(int format) const;
  Signals::Light light_of(const Channel& channel) const {
    return {links(channel.path), channel.first, channel.width - guard_};
  }
  Signals::Light light_of(const Placement& stay) const {
    return {paths_->links(stay.path), stay.first, stay.width - guard_};
  }

  int guard_;
  double margin_;
  std::vector<int> by_robustness_;  // the formats, from the lowest threshold up
  std::vector<double> bearable_;    // noise, in each
  Signals signals_;
  Verdict verdict_ = {};  // on the channel that was examined last
};

}  // namespace eonsim
