// The plain data of the kernels that search all of a request's candidates in one call, and the table of those kernels.
#pragma once

#include <cstdint>

#include "eonsim/requests/path_rows.h"

namespace eonsim {

struct CandidateBatch {
  PathRows paths;
  std::uint32_t first_path;
  int count;
  const std::uint8_t* format_of_rank;
  const int* width_of_format;
};

// A candidate's rank and a channel on it. The rank is −1 if nothing fits.
struct Choice {
  int rank = -1;
  int first = 0;
  int width = 0;
};

// A set of candidates has bit k % 64 of word k / 64 for the rank k.
using RankBits = std::uint64_t;

// What the backup of one working path must respect. A fibre is both directions of a link.
struct BackupBatch {
  const std::uint64_t* signature_of_rank;  // as in the PathSet
  std::uint64_t barred_signature;          // of the working path and the cut fibres
  const std::uint8_t* is_fibre_barred;     // null if each fibre has a bit of its own in a signature

  // The rest is for shared backups. The arrays are those of Backups.
  const std::uint64_t* reserved;  // null if backups are dedicated
  const std::uint64_t* needed_if_cut;
  int fibres;
  int words;
  const LinkId* working_links;
  int working_hops;
};

// The kernels for rows of one length. Those that take `hopeful` try only these candidates, from the rank `from` on.
// They remove each one that lacks enough free slices, so that no later search for the request tries it again.
struct CandidateKernels {
  // The lowest channel on the first candidate that has one.
  Choice (*first_fit)(const CandidateBatch& batch, int from, RankBits* hopeful);
  // The highest channel that a backup may have, on the first candidate that has one.
  Choice (*find_backup)(const CandidateBatch& batch, const BackupBatch& backup, int from, RankBits* hopeful);
  // The lowest channel on any candidate, and on the earliest among equals.
  Choice (*lowest_slice)(const CandidateBatch& batch);
  // Writes the first slices of a path's free channels, and then a word of zeros. Says whether there is one.
  bool (*find_starts)(const PathRows& paths, std::uint32_t path, int width, std::uint64_t* starts);
};

}  // namespace eonsim
