#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/requests/world.h"
#include "eonsim/support/limits.h"

namespace eonsim {

// A rule that may turn down a free channel: signal quality, or the want of a backup. It then narrows the request's
// choice, and the heuristic is asked again; so every heuristic works under it unchanged.
class Screen {
 public:
  explicit Screen(const PathSet& paths) : paths_(&paths), widths_(paths.formats.size() + 1, kMaxRow + 1) {}
  virtual ~Screen() = default;
  virtual std::unique_ptr<Screen> clone() const = 0;

  // The same paths, and detours after them.
  void follow(const PathSet& paths) { paths_ = &paths; }
  // Takes up a request, with its width in each format.
  void open(int pair, const int* widths) {
    first_path_ = paths_->first_path_of_pair[pair];
    std::copy_n(widths, paths_->formats.size(), widths_.begin());
    const auto own = std::span(paths_->format_of_path).subspan(first_path_, paths_->count(pair));
    formats_.assign(own.begin(), own.end());
    refused_ = false;
    admitted_.reset();
  }
  const int* widths() const { return widths_.data(); }
  const std::uint8_t* formats() const { return formats_.data(); }
  bool has_refused() const { return refused_; }

  // The channels are free.
  bool admits(const Spectrum& spectrum, const Channel& channel) {
    if (admitted_ && admitted_->path == channel.path && admitted_->first == channel.first &&
        admitted_->width == channel.width)
      return true;
    admitted_ = examine(spectrum, channel) ? std::optional(channel) : std::nullopt;
    refused_ |= !admitted_;
    return admitted_.has_value();
  }
  // Whether the request may have this width on that path, whatever was turned down.
  virtual bool is_offered(const Channel& channel) const = 0;
  // First-fit among the channels that start in a range of slices, if that is admitted.
  virtual std::optional<Channel> clear_fit(const Spectrum& spectrum, int path, int from, int past) = 0;
  virtual double gsnr_db(const Channel& channel) { return rated_gsnr_db(*paths_, first_path_ + channel.path); }
  // Of a request whose free channels were all turned down.
  virtual Outcome cause() const = 0;

  // For the channel that was admitted last.
  virtual void carry(Spectrum& spectrum, std::int64_t number, RequestTally& tally) = 0;
  virtual void release(Spectrum& spectrum, std::int64_t number, const Placement& stay) = 0;
  // As an arrival finds things.
  virtual void count(RequestTally& /*tally*/) const {}

  // Of a carried request; null under a rule that gives none.
  virtual const Placement* backup_of(std::int64_t /*number*/) const { return nullptr; }
  virtual void note_cuts(const Outages& /*outages*/) {}

 protected:
  Screen(const Screen&) = default;

  // On a refusal, it gives the path a slower format, or no_format().
  virtual bool examine(const Spectrum& spectrum, const Channel& channel) = 0;
  int no_format() const { return static_cast<int>(widths_.size()) - 1; }
  std::span<const LinkId> links(int path) const { return paths_->links(first_path_ + path); }

  const PathSet* paths_;
  std::uint32_t first_path_ = 0;
  std::vector<int> widths_;            // and last, one that fits nowhere
  std::vector<std::uint8_t> formats_;  // of each candidate
  std::optional<Channel> admitted_;

 private:
  bool refused_ = false;
};

}  // namespace eonsim
