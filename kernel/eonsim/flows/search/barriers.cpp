// A link counts as full until a release touches it. If there were more releases than the spectrum remembers, no link
// counts as full any more.
#include "eonsim/flows/search/barriers.h"

#include <algorithm>

namespace eonsim {

Barriers::Barriers(const PathSet& paths) : paths_(paths) {
  if (!paths.is_large()) return;
  const auto none = static_cast<LinkId>(paths.directed_links);
  first_record_.assign(paths.pairs(), -1);
  records_.reserve(first_record_.size() * ((paths.lambda + kBlock - 1) / kBlock));
  full_links_.assign(first_record_.size(), {none, none, none, none});
  known_full_.resize(none + 1);
}

void Barriers::follow(const Spectrum& spectrum) {
  spectrum_ = &spectrum;
  releases_ = spectrum.releases();
  std::ranges::fill(known_full_, 0);
}

void Barriers::catch_up() {
  if (spectrum_->releases() - releases_ > kRememberedReleases) return follow(*spectrum_);
  for (; is_behind(); ++releases_) {
    const Release& release = spectrum_->release_number(releases_);
    for (const LinkId link : std::span(release.links, release.hops)) known_full_[link] = 0;
  }
}

std::span<Obstacles> Barriers::obstacles(int pair) {
  const int count = paths_.count(pair);
  if (first_record_[pair] < 0) {
    first_record_[pair] = static_cast<int>(records_.size());
    for (int skipped = 0; skipped < count; skipped += kBlock)
      records_.push_back({{paths_.candidates(pair).first + skipped, std::min(kBlock, count - skipped)}, {}});
  }
  return std::span(records_).subspan(first_record_[pair], (count + kBlock - 1) / kBlock);
}

void Barriers::watch(int pair) {
  catch_up();
  std::array<LinkId, 4> links{};
  auto next = links.begin();
  for (const Obstacles& known : obstacles(pair)) {
    std::uint32_t open = ~0U >> (32 - known.block.count);
    for (const Obstacle& obstacle : known.list) {
      if (obstacle.covers == 0 || open == 0) break;
      const LinkId link = obstacle.links[0];
      if (obstacle.links[1] != link) continue;
      if (known_full_[link] == 0 && !spectrum_->is_full(link)) continue;
      known_full_[link] = 1;
      open &= ~obstacle.covers;
      if (std::find(links.begin(), next, link) != next) continue;
      if (next == links.end()) return;
      std::fill(next++, links.end(), link);
    }
    if (open != 0) return;
  }
  if (next != links.begin()) full_links_[pair] = links;
}

}  // namespace eonsim
