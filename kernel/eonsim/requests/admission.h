// The rules of --physics live (docs/physics.md).
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/physics/signals.h"
#include "eonsim/requests/world.h"

namespace eonsim {

// Judges the channels that are proposed for a request, and keeps the noise of those that are carried.
class SignalAdmission {
 public:
  struct Verdict {
    int format;  // the fastest of the channel's width that works, or −1
    double noise;
  };

  explicit SignalAdmission(const RequestWorld& world);
  std::unique_ptr<SignalAdmission> clone() const { return std::make_unique<SignalAdmission>(*this); }

  // Takes up a request, with its width in each format. Each candidate starts in the fastest that could work there.
  void open(int pair, const int* widths);
  const int* widths() const { return widths_.data(); }
  const std::uint8_t* formats() const { return formats_.data(); }
  // Whether some format has this width.
  bool is_offered(int width) const;

  // The channels are free.
  Verdict judge(const Channel& channel);
  bool is_harmless(const Channel& channel) { return signals_.is_harmless(light_of(channel)); }
  // If not, its path falls back to a slower format; or drops out, if there is none or others would suffer.
  bool admits(const Channel& channel);
  bool has_refused() const { return refused_; }
  // First-fit among the channels that start in a range of slices, in the fastest format that is then admitted.
  std::optional<Channel> clear_fit(const Spectrum& spectrum, int path, int from, int past);

  // False, and nothing changes, if it is not admitted.
  bool carry(const Channel& channel, double& gsnr_db);
  void release(const Stay& stay) { signals_.remove(light_of(stay)); }
  double noise_of(const Stay& stay) const { return signals_.noise_of(light_of(stay)); }

 private:
  Signals::Light light_of(const Channel& channel) const {
    return {paths_->links(first_path_ + channel.path), channel.first, channel.width - guard_};
  }
  Signals::Light light_of(const Stay& stay) const {
    return {paths_->links(stay.path), stay.first, stay.width - guard_};
  }
  int slower_than(int format) const;

  const PathSet* paths_;
  int guard_;
  double margin_;
  std::vector<int> by_speed_;     // the formats
  std::vector<double> bearable_;  // noise, in each
  Signals signals_;

  std::uint32_t first_path_ = 0;
  std::vector<int> widths_;  // and last, for a candidate that has dropped out, one that fits nowhere
  std::vector<std::uint8_t> formats_;
  bool refused_ = false;
  std::optional<Channel> admitted_;
  Verdict verdict_ = {};  // on that
};

}  // namespace eonsim
