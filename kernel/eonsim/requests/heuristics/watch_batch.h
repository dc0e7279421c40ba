// The plain data that the kernels of mscl and adaptive share. Watchlist holds the arrays.
//
// Each watched route has a lane: one bit in a row of bits, and one number in a row of numbers. There is a row for each
// slice, so that the kernels work on all routes at once. Lanes come in blocks of 256, and a row of bits is an array of
// quads, which are groups of four bytes. Each kernel says which bit goes with which number.
#pragma once

#include <cstddef>
#include <cstdint>

#include "eonsim/requests/candidate_batch.h"

namespace eonsim {

using Quad = std::uint32_t;
inline constexpr int kBlockLanes = 256;
inline constexpr int kBlockQuads = kBlockLanes / 32;  // in a row of bits

// A row of numbers that was worked out for one channel, and that is kept until a slice near the channel changes.
struct ChannelRow {
  std::int64_t made_at;  // by the watchlist's clock; 0 if it is unused
  std::uint16_t first;
  std::uint16_t width;
  std::int32_t blocks_made;        // for adaptive, which makes a row only as far as it reads it
  std::uint64_t weighed_links[2];  // for mscl: the links whose bounds were taken from this row
};

// A heuristic's copy of the spectrum, as it was at the last request. At first it has no free slice.
struct SeenSpectrum {
  std::uint64_t* free_slices_of_link;  // laid out as the spectrum is
  int links;
  int words;  // of a link's row
};

struct WatchBatch {
  // So many rows of zeros follow `free_lanes_of_slice`, so that a narrow window needs no test for the band's end.
  static constexpr int kRowsPastBand = 10;

  CandidateBatch candidates;
  CandidateKernels kernels;
  int quads;  // of a row of bits
  int reach;  // a change matters to the slices this near to it: one less than the widest window

  const Quad* lanes_of_link;           // a row for each link: the routes that cross it
  const std::uint64_t* watched_links;  // a bit for each link that a route crosses
  const Quad* tolerant_lanes;          // the routes that count as free with one busy link

  SeenSpectrum seen;
  int link_words;                      // of a set of links
  std::uint64_t* free_links_of_slice;  // what was seen, transposed
  Quad* free_lanes_of_slice;

  // Two sets of slices, each followed by a word of zeros. The second has those that were taken on any link.
  std::uint64_t* changed;
  std::uint64_t* taken;
  std::int64_t now;
  std::int64_t* changed_near_at;  // for each slice

  ChannelRow* rows;
  std::uint8_t* numbers_of_row;
  std::size_t row_bytes;
  unsigned row_mask;  // one less than their number, which is a power of two

  // Scratch space.
  Quad* sharing;  // a row of bits
  std::uint32_t* listed_links;
};

}  // namespace eonsim
