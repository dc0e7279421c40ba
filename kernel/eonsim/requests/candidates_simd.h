// Searches through a request's candidates without leaving the vector code (see simd/lanes.h).
#pragma once

#include <cstdint>

#include "eonsim/requests/candidate_batch.h"
#include "eonsim/requests/paths_simd.h"

namespace eonsim {
namespace {

inline int width_on(const CandidateBatch& batch, int rank) { return batch.width_of_format[batch.format_of_rank[rank]]; }

// The ranks of one word of a set that are `from` or above.
inline RankBits ranks_from(int from, int word) { return ~RankBits{0} << (from > 64 * word ? from % 64 : 0); }

template <int kParts>
[[gnu::flatten]] Choice first_fit_of_candidates(const CandidateBatch& batch, int from, RankBits* hopeful) {
  for (int word = from / 64; 64 * word < batch.count; ++word) {
    for (RankBits ranks = hopeful[word] & ranks_from(from, word); ranks != 0; ranks &= ranks - 1) {
      const int rank = 64 * word + __builtin_ctzll(ranks);
      const int width = width_on(batch, rank);
      if (width <= batch.paths.slices) {
        BitRow<kParts> row = free_on<kParts>(batch.paths, batch.first_path + rank);
        if (row.starts_of_branchless(width).any()) return {.rank = rank, .first = row.lowest(), .width = width};
      }
      hopeful[word] ^= RankBits{1} << rank % 64;
    }
  }
  return {};
}

// A bit for each of up to 64 candidates on which a channel may start at one of the wanted slices. It tests only the
// channel's two ends, on no more than RowsOfPath::kHops links, and so needs no branch.
template <int kParts>
RankBits may_start_at(const CandidateBatch& batch, int begin, int count, const BitRow<kParts>& wanted) {
  if (batch.paths.rows_of_path == nullptr) return ~RankBits{0} >> (64 - count);
  const RowsOfPath* rows = batch.paths.rows_of_path + batch.first_path;
  RankBits ranks = 0;
  for (int rank = begin + count - 1; rank >= begin; --rank) {
    BitRow<kParts> row(batch.paths.plane, rows[rank]);
    row.drop_where_clear_within_word(min_of(width_on(batch, rank) - 1, 63));
    ranks = 2 * ranks + (row.meets(wanted) ? 1 : 0);
  }
  return ranks;
}

// The band fills from below, so a rough test shows for most candidates that they cannot beat the best of the first few.
template <int kParts>
[[gnu::flatten]] Choice lowest_slice_of_candidates(const CandidateBatch& batch) {
  constexpr int kFirstFew = 3;
  const PathRows paths = batch.paths;
  Choice best;
  BitRow<kParts> below_best = BitRow<kParts>::range(paths.plane, 0, paths.slices);
  for (int begin = 0, count = 0; begin < batch.count; begin += count) {
    count = min_of(batch.count - begin, begin == 0 ? kFirstFew : 64);
    RankBits ranks = begin == 0 ? (RankBits{1} << count) - 1 : may_start_at(batch, begin, count, below_best);
    for (; ranks != 0; ranks &= ranks - 1) {
      const int rank = begin + __builtin_ctzll(ranks);
      const int width = width_on(batch, rank);
      if (width > paths.slices) continue;
      BitRow<kParts> row = free_on<kParts>(paths, batch.first_path + rank);
      if (!row.starts_of_branchless(width).meets(below_best)) continue;
      best = {.rank = rank, .first = row.lowest(), .width = width};
      if (best.first == 0) return best;
      below_best.keep_below(best.first);
    }
  }
  return best;
}

template <int kParts>
[[gnu::flatten]] bool find_starts_on_path(const PathRows& paths, std::uint32_t path, int width, std::uint64_t* starts) {
  if (width > paths.slices) return false;
  BitRow<kParts> row = free_on<kParts>(paths, path);
  row.starts_of_branchless(width).write(starts);
  starts[(paths.slices + 63) / 64] = 0;
  return row.any();
}

// A bit for each of up to 64 signatures that has no bit in common with `barred`.
inline RankBits clear_signatures(const std::uint64_t* signatures, int count, std::uint64_t barred) {
  RankBits meeting = 0;
  int rank = 0;
  for (; rank + kWordLanes <= count; rank += kWordLanes)
    meeting |= RankBits{nonzero_lanes(load(signatures + rank) & Words(barred))} << rank;
  for (; rank < count; ++rank) meeting |= RankBits{(signatures[rank] & barred) != 0} << rank;
  return ~meeting;
}

inline bool crosses_barred_fibre(const BackupBatch& backup, Hops hops) {
  int barred = 0;
  for (const LinkId link : hops) barred |= backup.is_fibre_barred[link / 2];
  return barred != 0;
}

// A shared backup may have a slice that is free, or held by backups that no cut of the working path calls for. The rows
// of `needed_if_cut` are not padded, so the loads may reach into the next one, where no slice is reserved.
template <int kParts>
BitRow<kParts> shareable_on(const PathRows& paths, const BackupBatch& backup, Hops hops) {
  const Plane plane = paths.plane;
  BitRow<kParts> on_all = BitRow<kParts>::range(plane, 0, paths.slices);
  for (const LinkId link : hops) {
    const std::uint64_t* needed = backup.needed_if_cut + std::ptrdiff_t{link} * backup.fibres * backup.words;
    BitRow<kParts> usable = BitRow<kParts>::of_words(plane, backup.reserved + std::ptrdiff_t{link} * plane.stride);
    for (int hop = 0; hop < backup.working_hops; ++hop)
      usable.remove(needed + std::ptrdiff_t{backup.working_links[hop] / 2} * backup.words);
    on_all.intersect(usable.unite(plane.bits + std::ptrdiff_t{link} * plane.stride));
  }
  return on_all;
}

template <int kParts>
[[gnu::flatten]] Choice find_backup_of_candidates(const CandidateBatch& batch, const BackupBatch& backup, int from,
                                                  RankBits* hopeful) {
  const bool is_shared = backup.reserved != nullptr;
  for (int word = from / 64; 64 * word < batch.count; ++word) {
    const RankBits surely_clear = clear_signatures(backup.signature_of_rank + std::ptrdiff_t{64} * word,
                                                   min_of(batch.count - 64 * word, 64), backup.barred_signature);
    RankBits ranks = hopeful[word] & ranks_from(from, word);
    if (backup.is_fibre_barred == nullptr) ranks &= surely_clear;
    for (; ranks != 0; ranks &= ranks - 1) {
      const int rank = 64 * word + __builtin_ctzll(ranks);
      const std::uint32_t path = batch.first_path + rank;
      const int width = width_on(batch, rank);
      if (width > batch.paths.slices) continue;
      if ((surely_clear >> rank % 64 & 1) == 0 && crosses_barred_fibre(backup, {batch.paths, path})) continue;
      BitRow<kParts> row = is_shared ? shareable_on<kParts>(batch.paths, backup, {batch.paths, path})
                                     : free_on<kParts>(batch.paths, path);
      if (row.starts_of_branchless(width).any()) return {.rank = rank, .first = row.highest(), .width = width};
      // What can be shared depends on the working path, so this candidate might still do for another.
      if (!is_shared) hopeful[word] ^= RankBits{1} << rank % 64;
    }
  }
  return {};
}

}  // namespace
}  // namespace eonsim
