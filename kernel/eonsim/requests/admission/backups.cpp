#include "eonsim/requests/admission/backups.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "eonsim/network/detours.h"
#include "eonsim/support/error.h"

namespace eonsim {

Protection::Protection(const RequestWorld& world, bool shared)
    : Screen(*world.paths),
      shared_(shared),
      band_slices_(world.band->lanes.slices),
      words_((world.band->slices + 63) / 64),
      fibres_(paths_->directed_links / 2),
      reserved_(std::size_t{2} * fibres_ * words_),
      is_cut_(fibres_),
      usable_(reserved_.size()),
      search_of_link_(paths_->directed_links) {
  if (shared && reserved_.size() * fibres_ > 1 << 27)
    refuse_flag("protection", "shared would take over 1 GiB for each run on this network");
  needed_if_cut_.resize(shared ? reserved_.size() * fibres_ : 0);
}

void Protection::note_cuts(const Outages& outages) {
  cut_signature_ = 0;
  for (int fibre = 0; fibre < fibres_; ++fibre) {
    is_cut_[fibre] = outages.is_cut(2 * fibre);
    if (is_cut_[fibre]) cut_signature_ |= std::uint64_t{1} << fibre % 64;
  }
}

bool Protection::is_offered(const Channel& channel) const {
  return channel.path >= 0 && channel.path < std::ssize(formats_) && channel.width == width_on(channel.path);
}

int Protection::last_shareable(const Spectrum& spectrum, std::span<const LinkId> backup,
                               std::span<const LinkId> working, int width) {
  Rows rows = spectrum.rows();
  std::array<std::uint64_t, kMaxRow / 64> open;
  std::fill_n(open.begin(), rows.stride, 0);
  std::fill_n(open.begin(), words_, ~std::uint64_t{0});
  for (const LinkId link : backup) {
    // Many backups of one working path cross the same link.
    std::uint64_t* usable = &usable_[std::size_t{link} * words_];
    if (std::exchange(search_of_link_[link], searches_) != searches_) {
      for (int word = 0; word < words_; ++word) {
        std::uint64_t shareable = reserved_[link * words_ + word];
        for (const LinkId other : working)
          shareable &= ~needed_if_cut_[(std::size_t{link} * words_ + word) * fibres_ + other / 2];
        usable[word] = spectrum.free_bits(link)[word] | shareable;
      }
    }
    for (int word = 0; word < words_; ++word) open[word] &= usable[word];
  }
  rows.free_bits = open.data();
  const LinkId only = 0;
  return spectrum.last_fit(rows, {&only, 1}, width);
}

std::optional<Placement> Protection::find_backup(const Spectrum& spectrum, int path) {
  const auto working = links(path);
  const std::uint64_t own = paths_->signature_of_path[first_path_ + path];
  ++searches_;
  std::optional<Placement> backup;
  for (int other = 0; !backup && other < std::ssize(formats_); ++other) {
    const std::uint64_t theirs = paths_->signature_of_path[first_path_ + other];
    if ((theirs & own) != 0 && (fibres_ <= 64 || share_link(working, links(other)))) continue;
    if (is_cut(other)) continue;
    const int width = width_on(other);
    const int first =
        shared_ ? last_shareable(spectrum, links(other), working, width) : spectrum.last_fit(links(other), width);
    if (first >= 0)
      backup = {0, first_path_ + other, static_cast<std::uint16_t>(first), static_cast<std::uint16_t>(width)};
  }
  return backup;
}

bool Protection::examine(const Spectrum& spectrum, const Channel& channel) {
  const auto backup = find_backup(spectrum, channel.path);
  if (!backup) formats_[channel.path] = no_format();
  found_ = backup.value_or(Placement());
  return backup.has_value();
}

std::optional<Channel> Protection::clear_fit(const Spectrum& spectrum, int path, int from, int past) {
  const int first = spectrum.first_fit(links(path), width_on(path), from);
  if (first < 0 || first >= past || !find_backup(spectrum, path)) return std::nullopt;
  return Channel{path, first, width_on(path)};
}

bool Protection::is_cut(int path) const {
  if ((paths_->signature_of_path[first_path_ + path] & cut_signature_) == 0) return false;
  return std::ranges::any_of(links(path), [&](LinkId link) { return is_cut_[link / 2]; });
}

Outcome Protection::cause() const {
  const auto is_candidate = [&](int path) { return width_on(path) <= band_slices_ && !is_cut(path); };
  for (int path = 0; path < std::ssize(formats_); ++path) {
    if (!is_candidate(path)) continue;
    for (int other = 0; other < path; ++other) {
      if (!share_link(links(path), links(other)) && is_candidate(other)) return Outcome::kFullLink;
    }
  }
  return Outcome::kNoPath;
}

void Protection::toggle(Spectrum& spectrum, std::span<const LinkId> working, const Placement& backup) {
  const Rows rows = spectrum.rows();
  const int past = backup.first + backup.width;
  std::int64_t more = 0;
  for (int word = backup.first / 64; 64 * word < past; ++word) {
    const std::uint64_t mask = ~std::uint64_t{0} << std::max(backup.first - 64 * word, 0) &
                               ~std::uint64_t{0} >> std::max(64 * word + 64 - past, 0);
    for (const LinkId link : paths_->links(backup.path)) {
      std::uint64_t& reserved = reserved_[link * words_ + word];
      std::uint64_t changed = mask;
      if (shared_) {
        std::uint64_t* needed_if_cut = &needed_if_cut_[(std::size_t{link} * words_ + word) * fibres_];
        const bool adds = (needed_if_cut[working[0] / 2] & mask) == 0;
        for (const LinkId other : working) needed_if_cut[other / 2] ^= mask;
        std::uint64_t wanted = adds ? reserved | mask : 0;
        for (int fibre = 0; !adds && fibre < fibres_; ++fibre) wanted |= needed_if_cut[fibre];
        changed = reserved ^ wanted;
      }
      more += ((reserved & changed) == 0 ? 1 : -1) * std::int64_t{std::popcount(changed)};
      reserved ^= changed;
      rows.free_bits[link * rows.stride + word] ^= changed;
    }
  }
  spare_slices_ += more;
  spectrum.set_used_slices(spectrum.used_slices() + more);
}

void Protection::carry(Spectrum& spectrum, std::int64_t number, RequestTally& /*tally*/) {
  toggle(spectrum, links(admitted_->path), backups_[number] = found_);
  working_slices_ += std::ssize(links(admitted_->path)) * admitted_->width;
}

void Protection::release(Spectrum& spectrum, std::int64_t number, const Placement& stay) {
  toggle(spectrum, paths_->links(stay.path), backups_.extract(number).mapped());
  working_slices_ -= std::ssize(paths_->links(stay.path)) * stay.width;
}

void Protection::count(RequestTally& tally) const {
  tally.working += static_cast<double>(working_slices_);
  tally.spare += static_cast<double>(spare_slices_);
}

}  // namespace eonsim
