// The backups of dedicated and shared protection (docs/reference/failures.md). Their slices count as occupied in the
// spectrum, so no heuristic needs to know of them.
//
// Shared backups may hold the same slices if no single cut calls for both. So for each slice, this keeps the fibres
// whose cut would call for it. A fibre here is a row of Network::links, which is both directions of a link.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <span>
#include <vector>

#include "eonsim/network/outages.h"
#include "eonsim/requests/placement.h"
#include "eonsim/requests/tally.h"
#include "eonsim/requests/world.h"
#include "eonsim/spectrum/spectrum.h"

namespace eonsim {

class Backups {
 public:
  explicit Backups(const RequestWorld& world);

  void follow_outages(const Outages& outages);
  // These take paths by their numbers in the PathSet.
  bool is_cut(std::uint32_t path) const;
  bool are_disjoint(std::uint32_t one, std::uint32_t other) const;

  // Calls of last_fit() are for this working path from now on, and the spectrum stays as it is between them.
  void begin_search(std::uint32_t working_path);
  // The highest first slice that a backup of this width may have on the path, or −1. Taking the highest keeps backups
  // together, where they can share.
  int last_fit(const Spectrum& spectrum, std::uint32_t path, int width);

  void reserve(Spectrum& spectrum, std::int64_t number, const Placement& working, const Placement& backup);
  // Returns the backup that the request had.
  Placement release(Spectrum& spectrum, std::int64_t number, const Placement& working);
  const Placement& of_request(std::int64_t number) const { return backup_of_number_.at(number); }
  // Adds the slices that working channels and backups take now.
  void count(RequestTally& tally) const;

 private:
  int last_shareable(const Spectrum& spectrum, std::span<const LinkId> links, int width);
  void find_usable(const Spectrum& spectrum, LinkId link);
  // Reserves the backup, or gives it up.
  void toggle(Spectrum& spectrum, std::span<const LinkId> working, const Placement& backup);
  std::uint64_t toggle_shared(std::size_t link_word, std::span<const LinkId> working, std::uint64_t slices);

  const PathSet* paths_;  // there are no detours under protection, so these stay
  bool shares_slices_;
  int words_;  // of a link's row
  int fibres_;
  absl::flat_hash_map<std::int64_t, Placement> backup_of_number_;
  std::int64_t working_slices_ = 0;
  std::int64_t backup_slices_ = 0;

  std::vector<std::uint64_t> reserved_;  // for each word of each link
  // For each of those words and each fibre, the slices that the fibre's cut would call for. No two backups have the
  // same bit here, so a backup's bits can be flipped on and off.
  std::vector<std::uint64_t> needed_if_cut_;

  std::vector<bool> is_fibre_cut_;
  std::uint64_t cut_signature_ = 0;  // as PathSet::signature_of_path

  // Many backups of one working path cross the same link, so a search works out each link's usable slices once.
  std::span<const LinkId> working_links_;
  std::int64_t search_ = 0;
  std::vector<std::int64_t> search_of_link_;
  std::vector<std::uint64_t> usable_;  // for each word of each link
};

}  // namespace eonsim
