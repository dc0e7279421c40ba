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

  // The first of the candidates that can back the working path up, and on it the highest channel, as in
  // CandidateKernels. Taking the highest keeps backups together, where they can share.
  Choice find(const CandidateBatch& candidates, std::uint32_t working_path, int from, RankBits* hopeful);
  bool shares_slices() const { return shares_slices_; }

  void reserve(Spectrum& spectrum, std::int64_t number, const Placement& working, const Placement& backup);
  // Returns the backup that the request had.
  Placement release(Spectrum& spectrum, std::int64_t number, const Placement& working);
  const Placement& of_request(std::int64_t number) const { return backup_of_number_.at(number); }
  // Adds the slices that working channels and backups take now.
  void count(RequestTally& tally) const;

 private:
  // Reserves the backup for a sign of 1, and gives it up for −1.
  void change(Spectrum& spectrum, const Placement& working, const Placement& backup, int sign);
  std::int64_t change_shared(Plane plane, std::span<const LinkId> working, const Placement& backup, int sign);

  const PathSet* paths_;  // there are no detours under protection, so these stay
  CandidateKernels kernels_;
  bool shares_slices_;
  int words_;  // of a link's row
  int fibres_;
  absl::flat_hash_map<std::int64_t, Placement> backup_of_number_;
  std::int64_t working_slices_ = 0;
  std::int64_t backup_slices_ = 0;

  // These are empty unless backups are shared.
  Aligned<std::uint64_t> reserved_;  // a row for each link, laid out as the spectrum's
  // A row for each link and each fibre: the slices that the fibre's cut would call for. No two backups have the same
  // bit here, so a backup's bits can be flipped on and off.
  std::vector<std::uint64_t> needed_if_cut_;
  std::vector<std::uint64_t> backup_counts_;  // for each word of each link, their binary digits
  int count_digits_ = 0;

  // It has one bit for being cut, and during a search another for lying on the working path.
  std::vector<std::uint8_t> is_fibre_barred_;
  std::uint64_t cut_signature_ = 0;  // as PathSet::signature_of_path
};

}  // namespace eonsim
