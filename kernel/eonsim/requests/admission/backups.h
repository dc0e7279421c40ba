// Dedicated and shared protection (docs/reference/failures.md).
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "eonsim/requests/admission/admission_control.h"

namespace eonsim {

// Admits a channel only with a backup: last-fit on the first other candidate that shares no link with its path.
// That keeps backups together, where they can share. They count as occupied in the spectrum.
class Protection final : public Screen {
 public:
  Protection(const RequestWorld& world, bool shared);
  std::unique_ptr<Screen> clone() const override { return std::make_unique<Protection>(*this); }

  bool is_offered(const Channel& channel) const override;
  std::optional<Channel> clear_fit(const Spectrum& spectrum, int path, int from, int past) override;
  Outcome cause() const override;
  void carry(Spectrum& spectrum, std::int64_t number, RequestTally& tally) override;
  void release(Spectrum& spectrum, std::int64_t number, const Placement& stay) override;
  void count(RequestTally& tally) const override;
  const Placement* backup_of(std::int64_t number) const override { return &backups_.at(number); }
  void note_cuts(const Outages& outages) override;

 private:
  bool examine(const Spectrum& spectrum, const Channel& channel) override;
  std::optional<Placement> find_backup(const Spectrum& spectrum, int path);
  int last_shareable(const Spectrum& spectrum, std::span<const LinkId> backup, std::span<const LinkId> working,
                     int width);
  // Reserves the backup, or gives it up.
  void toggle(Spectrum& spectrum, std::span<const LinkId> working, const Placement& backup);
  bool is_cut(int path) const;
  int width_on(int path) const { return widths_[paths_->format_of_path[first_path_ + path]]; }

  bool shared_;
  int band_slices_;
  int words_;
  int fibres_;
  std::vector<std::uint64_t> reserved_;  // for each word of each link
  // For each of those and each fibre, the slices that its cut would call for. No two backups have the same bit here.
  std::vector<std::uint64_t> needed_if_cut_;
  std::vector<bool> is_cut_;  // of each fibre
  std::uint64_t cut_signature_ = 0;
  std::vector<std::uint64_t> usable_;         // for each word of each link, by a backup of the working path in hand,
  std::vector<std::int64_t> search_of_link_;  // if this is the present search
  std::int64_t searches_ = 0;
  absl::flat_hash_map<std::int64_t, Placement> backups_;
  Placement found_ = {};
  std::int64_t working_slices_ = 0;
  std::int64_t spare_slices_ = 0;
};

}  // namespace eonsim
