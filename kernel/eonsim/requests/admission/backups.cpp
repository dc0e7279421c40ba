// Finds, reserves and releases backups. It works on the spectrum's words directly, as a shared backup changes only
// those of its slices that no other backup holds.
#include "eonsim/requests/admission/backups.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "eonsim/network/disjoint_paths.h"
#include "eonsim/support/error.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

constexpr std::uint64_t kAllSlices = ~std::uint64_t{0};
constexpr int kSignatureBits = 64;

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
      shares_slices_(world.protection == Protection::kShared),
      words_((world.spectrum_plan->slices + 63) / 64),
      fibres_(paths_->directed_links / 2),
      reserved_(std::size_t{2} * fibres_ * words_),
      is_fibre_cut_(fibres_),
      search_of_link_(paths_->directed_links),
      usable_(reserved_.size()) {
  assert(paths_->rules().needs_disjoint_pair);
  if (!shares_slices_) return;
  constexpr std::size_t kMostBytes = std::size_t{1} << 30;
  if (reserved_.size() * fibres_ * sizeof(std::uint64_t) > kMostBytes)
    refuse_flag("protection", "shared would take over 1 GiB for each run on this network");
  needed_if_cut_.resize(reserved_.size() * fibres_);
}

void Backups::follow_outages(const Outages& outages) {
  cut_signature_ = 0;
  for (int fibre = 0; fibre < fibres_; ++fibre) {
    is_fibre_cut_[fibre] = outages.is_cut(2 * fibre);
    if (is_fibre_cut_[fibre]) cut_signature_ |= std::uint64_t{1} << (fibre % kSignatureBits);
  }
}

bool Backups::is_cut(std::uint32_t path) const {
  if ((paths_->signature_of_path[path] & cut_signature_) == 0) return false;
  return std::ranges::any_of(paths_->links(path), [&](LinkId link) { return is_fibre_cut_[link / 2]; });
}

// On a larger network several fibres have the same bit, so a common bit proves nothing.
bool Backups::are_disjoint(std::uint32_t one, std::uint32_t other) const {
  if ((paths_->signature_of_path[one] & paths_->signature_of_path[other]) == 0) return true;
  return fibres_ > kSignatureBits && !share_link(paths_->links(one), paths_->links(other));
}

void Backups::begin_search(std::uint32_t working_path) {
  working_links_ = paths_->links(working_path);
  ++search_;
}

int Backups::last_fit(const Spectrum& spectrum, std::uint32_t path, int width) {
  const auto links = paths_->links(path);
  return shares_slices_ ? last_shareable(spectrum, links, width) : spectrum.last_fit(links, width);
}

// A slice is usable if it is free, or held by backups that no cut of the working path calls for.
void Backups::find_usable(const Spectrum& spectrum, LinkId link) {
  const int words = words_;
  const std::span<const LinkId> working_links = working_links_;
  const std::size_t first_word = std::size_t{link} * words;
  const std::uint64_t* free = spectrum.free_bits(link).data();
  const std::uint64_t* needed = &needed_if_cut_[first_word * fibres_];
  for (int word = 0; word < words; ++word, needed += fibres_) {
    std::uint64_t shareable = reserved_[first_word + word];
    for (const LinkId working : working_links) shareable &= ~needed[working / 2];
    usable_[first_word + word] = free[word] | shareable;
  }
}

int Backups::last_shareable(const Spectrum& spectrum, std::span<const LinkId> links, int width) {
  const int words = words_;
  Plane plane = spectrum.plane();
  std::array<std::uint64_t, kMaxRow / 64> usable_on_all;
  std::fill_n(usable_on_all.begin(), plane.stride, 0);
  std::fill_n(usable_on_all.begin(), words, kAllSlices);
  for (const LinkId link : links) {
    if (std::exchange(search_of_link_[link], search_) != search_) find_usable(spectrum, link);
    const std::uint64_t* usable = &usable_[std::size_t{link} * words];
    for (int word = 0; word < words; ++word) usable_on_all[word] &= usable[word];
  }
  // The spectrum's own search does the rest, on this row as if it were a network of one link.
  plane.bits = usable_on_all.data();
  const LinkId only_link = 0;
  return spectrum.last_fit(plane, {&only_link, 1}, width);
}

// Returns the slices of this word that are reserved afterwards.
std::uint64_t Backups::toggle_shared(std::size_t link_word, std::span<const LinkId> working, std::uint64_t slices) {
  std::uint64_t* needed = &needed_if_cut_[link_word * fibres_];
  const bool is_added = (needed[working[0] / 2] & slices) == 0;
  for (const LinkId link : working) needed[link / 2] ^= slices;
  if (is_added) return reserved_[link_word] | slices;
  std::uint64_t still_needed = 0;
  for (const std::uint64_t by_one_cut : std::span(needed, fibres_)) still_needed |= by_one_cut;
  return still_needed;
}

void Backups::toggle(Spectrum& spectrum, std::span<const LinkId> working, const Placement& backup) {
  const Plane plane = spectrum.plane();
  const int past = backup.first + backup.width;
  std::int64_t more_slices = 0;
  for (int word = backup.first / 64; 64 * word < past; ++word) {
    const std::uint64_t slices = slices_in_word(word, backup.first, past);
    for (const LinkId link : paths_->links(backup.path)) {
      const std::size_t link_word = std::size_t{link} * words_ + word;
      const std::uint64_t before = reserved_[link_word];
      const std::uint64_t after = shares_slices_ ? toggle_shared(link_word, working, slices) : before ^ slices;
      const std::uint64_t changed = before ^ after;
      more_slices += (after > before ? 1 : -1) * std::int64_t{std::popcount(changed)};
      reserved_[link_word] = after;
      plane.bits[link * plane.stride + word] ^= changed;
    }
  }
  backup_slices_ += more_slices;
  spectrum.set_used_slices(spectrum.used_slices() + more_slices);
}

void Backups::reserve(Spectrum& spectrum, std::int64_t number, const Placement& working, const Placement& backup) {
  assert(!backup_of_number_.contains(number) && are_disjoint(working.path, backup.path));
  backup_of_number_[number] = backup;
  toggle(spectrum, paths_->links(working.path), backup);
  working_slices_ += std::ssize(paths_->links(working.path)) * working.width;
}

Placement Backups::release(Spectrum& spectrum, std::int64_t number, const Placement& working) {
  assert(backup_of_number_.contains(number));
  const Placement backup = backup_of_number_.extract(number).mapped();
  toggle(spectrum, paths_->links(working.path), backup);
  working_slices_ -= std::ssize(paths_->links(working.path)) * working.width;
  assert(working_slices_ >= 0 && backup_slices_ >= 0);
  return backup;
}

void Backups::count(RequestTally& tally) const {
  tally.working_slices += static_cast<double>(working_slices_);
  tally.backup_slices += static_cast<double>(backup_slices_);
}

}  // namespace eonsim
