// Finds, reserves and releases backups. A shared backup changes only those of its slices that no other backup holds,
// and so works on the spectrum's words directly.
#include "eonsim/requests/admission/backups.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "eonsim/network/disjoint_paths.h"
#include "eonsim/requests/flip_placement.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kAllSlices = ~std::uint64_t{0};
constexpr std::uint8_t kCut = 1;
constexpr std::uint8_t kOnWorkingPath = 2;

// The bits of one word of a row that lie in first … past − 1. In words of 8 slices, with slice 0 on the right, slices
// 6 … 9 would be 11000000 in word 0 and 00000011 in word 1.
std::uint64_t slices_in_word(int word, int first, int past) {
  const std::uint64_t from_first = kAllSlices << std::max(first - 64 * word, 0);
  const std::uint64_t below_past = kAllSlices >> std::max(64 * (word + 1) - past, 0);
  return from_first & below_past;
}

}  // namespace

Backups::Backups(const RequestWorld& world)
    : paths_(world.paths.get()),
      kernels_(world.candidate_kernels()),
      shares_slices_(world.protection == Protection::kShared),
      words_((world.spectrum_plan->slices + 63) / 64),
      fibres_(paths_->directed_links / 2),
      is_fibre_barred_(fibres_) {
  assert(paths_->rules().needs_disjoint_pair);
  if (!shares_slices_) return;
  constexpr std::size_t kMostBytes = std::size_t{1} << 30;
  const std::size_t links = paths_->directed_links;
  const int stride = padded<std::uint64_t>(words_);
  if (links * fibres_ * words_ * sizeof(std::uint64_t) > kMostBytes)
    refuse_flag("protection", "shared would take over 1 GiB for each run on this network");
  reserved_.resize(links * stride);
  needed_if_cut_.resize(links * fibres_ * words_ + stride);  // the kernel reads whole registers
  // Each backup of a slice is called for by a fibre of its own.
  count_digits_ = static_cast<int>(std::bit_width(static_cast<unsigned>(fibres_)));
  backup_counts_.resize(links * words_ * count_digits_);
}

void Backups::follow_outages(const Outages& outages) {
  cut_signature_ = 0;
  for (int fibre = 0; fibre < fibres_; ++fibre) {
    is_fibre_barred_[fibre] = outages.is_cut(2 * fibre) ? kCut : 0;
    if (is_fibre_barred_[fibre] != 0) cut_signature_ |= std::uint64_t{1} << (fibre % PathSet::kSignatureBits);
  }
}

bool Backups::is_cut(std::uint32_t path) const {
  if ((paths_->signature_of_path[path] & cut_signature_) == 0) return false;
  return std::ranges::any_of(paths_->links(path),
                             [&](LinkId link) { return (is_fibre_barred_[link / 2] & kCut) != 0; });
}

// On a larger network several fibres have the same bit, so a common bit proves nothing.
bool Backups::are_disjoint(std::uint32_t one, std::uint32_t other) const {
  if ((paths_->signature_of_path[one] & paths_->signature_of_path[other]) == 0) return true;
  return fibres_ > PathSet::kSignatureBits && !share_link(paths_->links(one), paths_->links(other));
}

Choice Backups::find(const CandidateBatch& candidates, std::uint32_t working_path, int from, RankBits* hopeful) {
  const bool are_signatures_exact = fibres_ <= PathSet::kSignatureBits;
  const bool needs_links = shares_slices_ || !are_signatures_exact;
  const std::span<const LinkId> working = needs_links ? paths_->links(working_path) : std::span<const LinkId>();
  const auto toggle_working_fibres = [&] {
    if (are_signatures_exact) return;
    for (const LinkId link : working) is_fibre_barred_[link / 2] ^= kOnWorkingPath;
  };
  const BackupBatch batch = {.signature_of_rank = &paths_->signature_of_path[candidates.first_path],
                             .barred_signature = paths_->signature_of_path[working_path] | cut_signature_,
                             .is_fibre_barred = are_signatures_exact ? nullptr : is_fibre_barred_.data(),
                             .reserved = shares_slices_ ? reserved_.data() : nullptr,
                             .needed_if_cut = needed_if_cut_.data(),
                             .fibres = fibres_,
                             .words = words_,
                             .working_links = working.data(),
                             .working_hops = static_cast<int>(working.size())};
  toggle_working_fibres();
  const Choice choice = kernels_.find_backup(candidates, batch, from, hopeful);
  toggle_working_fibres();
  return choice;
}

// A slice is taken by its first backup, and freed with its last. Returns how many have changed.
//
// The backups on each slice of a word are counted in binary, with a word for each digit, so that all slices go up or
// down at once. A carry goes on where a digit was 1, and a borrow where it was 0.
std::int64_t Backups::change_shared(Plane plane, std::span<const LinkId> working, const Placement& backup, int sign) {
  const int words = words_;
  const int digits = count_digits_;
  const int past = backup.first + backup.width;
  const std::uint64_t borrowing = sign < 0 ? kAllSlices : 0;
  std::int64_t changed_slices = 0;
  for (int word = backup.first / 64; 64 * word < past; ++word) {
    const std::uint64_t slices = slices_in_word(word, backup.first, past);
    for (const LinkId link : paths_->links(backup.path)) {
      std::uint64_t* needed = &needed_if_cut_[std::size_t{link} * fibres_ * words + word];
      for (const LinkId cut : working) needed[std::ptrdiff_t{cut / 2} * words] ^= slices;

      std::uint64_t carry = slices;
      std::uint64_t held = 0;
      for (std::uint64_t& digit : std::span(&backup_counts_[(std::size_t{link} * words + word) * digits], digits)) {
        const std::uint64_t before = digit;
        digit ^= carry;
        carry &= before ^ borrowing;
        held |= digit;
      }
      const std::uint64_t changed = held ^ std::exchange(reserved_[link * plane.stride + word], held);
      plane.bits[link * plane.stride + word] ^= changed;
      changed_slices += std::popcount(changed);
    }
  }
  return changed_slices;
}

void Backups::change(Spectrum& spectrum, const Placement& working, const Placement& backup, int sign) {
  const std::int64_t used_before = spectrum.used_slices();
  if (shares_slices_) {
    const std::int64_t changed = change_shared(spectrum.plane(), paths_->links(working.path), backup, sign);
    spectrum.set_used_slices(used_before + sign * changed);
  } else {
    flip_placement(spectrum, *paths_, backup, sign);
  }
  backup_slices_ += spectrum.used_slices() - used_before;
  working_slices_ += std::int64_t{sign} * paths_->hops(working.path) * working.width;
  assert(working_slices_ >= 0 && backup_slices_ >= 0);
}

void Backups::reserve(Spectrum& spectrum, std::int64_t number, const Placement& working, const Placement& backup) {
  assert(!backup_of_number_.contains(number) && are_disjoint(working.path, backup.path));
  backup_of_number_[number] = backup;
  change(spectrum, working, backup, +1);
}

Placement Backups::release(Spectrum& spectrum, std::int64_t number, const Placement& working) {
  assert(backup_of_number_.contains(number));
  const Placement backup = backup_of_number_.extract(number).mapped();
  change(spectrum, working, backup, -1);
  return backup;
}

void Backups::count(RequestTally& tally) const {
  tally.working_slices += static_cast<double>(working_slices_);
  tally.backup_slices += static_cast<double>(backup_slices_);
}

}  // namespace eonsim
