// Puts channels to the rules, and searches for backups. The larger steps are not inlined, which keeps them out of the
// request loop of runs that have no admission control.
#include "eonsim/requests/admission/admission_control.h"

#include <algorithm>
#include <cassert>

#include "eonsim/requests/request_access.h"
#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

PathChannel path_channel_of(const PathSet& paths, const Placement& placement) {
  return {.links = paths.links(placement.path),
          .metres = paths.metres_of_path[placement.path],
          .first = placement.first,
          .width = placement.width};
}

}  // namespace

AdmissionControl::AdmissionControl(const RequestWorld& world)
    : formats_by_robustness_(formats_by_robustness(world.paths->formats, world.paths->format_limit())),
      band_slices_(world.spectrum_plan->layout.slices),
      kernels_(world.candidate_kernels()),
      width_of_format_(world.paths->formats.size() + 1, kMaxRow + 1) {
  for (const auto& rule : world.admission_rules) rules_.emplace_back(rule.get());
  if (has_backups(world.protection)) backups_.emplace(world);
}

void AdmissionControl::open(const PathSet& paths, int pair, const int* widths) {
  paths_ = &paths;
  candidates_ = paths.candidates(pair);
  std::copy_n(widths, no_format(), width_of_format_.begin());
  all_ranks_.resize(candidates_.size() / 64 + 1);
  std::fill(all_ranks_.begin(), all_ranks_.end() - 1, ~RankBits{0});
  all_ranks_.back() = (RankBits{1} << candidates_.size() % 64) - 1;
  hopeful_ = all_ranks_;
  forget_refusals();
}

void AdmissionControl::forget_refusals() {
  const auto first = paths_->format_of_path.begin();
  format_of_rank_.assign(first + candidates_.first, first + candidates_.past);
  has_refused_ = false;
  cause_by_rule_.reset();
  admitted_.reset();
}

Placement AdmissionControl::placement_of(const Channel& channel) const {
  assert(channel.path >= 0 && channel.path < candidates_.size());
  return {.regenerators = 0,
          .path = candidates_.first + channel.path,
          .first = static_cast<std::uint16_t>(channel.first),
          .width = static_cast<std::uint16_t>(channel.width)};
}

Proposal AdmissionControl::proposal_of(const PathChannel& channel, const PathChannel* working) const {
  return {.channel = channel, .width_of_format = std::span(width_of_format_).first(no_format()), .working = working};
}

// The format with the next greater width. Widths never grow as formats get more demanding, so it is a more robust one.
int AdmissionControl::wider_format(int format) const {
  int wider = no_format();
  for (const int other : formats_by_robustness_) {
    if (width_of_format_[other] > width_of_format_[format]) wider = other;
  }
  return wider;
}

// A path's links and length are seldom in the cache, so they are not fetched unless there is a rule.
Ruling AdmissionControl::ask_rules(const Placement& placement, const Placement* working) {
  if (rules_.empty()) return Ruling::kAdmitted;
  const PathChannel protected_channel = working != nullptr ? path_channel_of(*paths_, *working) : PathChannel();
  const Proposal proposal =
      proposal_of(path_channel_of(*paths_, placement), working != nullptr ? &protected_channel : nullptr);
  for (const Cloned<AdmissionRule>& rule : rules_) {
    const Ruling ruling = rule->judge(proposal);
    if (ruling == Ruling::kAdmitted) continue;
    if (!cause_by_rule_) cause_by_rule_ = rule->cause();
    return ruling;
  }
  return Ruling::kAdmitted;
}

CandidateBatch AdmissionControl::batch_of(const Spectrum& spectrum, const std::uint8_t* format_of_rank) const {
  return {.paths = path_rows(*paths_, spectrum),
          .first_path = candidates_.first,
          .count = candidates_.size(),
          .format_of_rank = format_of_rank,
          .width_of_format = width_of_format_.data()};
}

// Puts the backup to the rules, and then wider ones on the same path for as long as they ask for that.
bool AdmissionControl::admits_backup(const CandidateBatch& candidates, Choice choice, const Placement& working) {
  std::uint8_t format = candidates.format_of_rank[choice.rank];
  CandidateBatch only_this = candidates;
  only_this.first_path += choice.rank;
  only_this.count = 1;
  only_this.format_of_rank = &format;
  while (choice.rank >= 0) {
    backup_ = {.regenerators = 0,
               .path = only_this.first_path,
               .first = static_cast<std::uint16_t>(choice.first),
               .width = static_cast<std::uint16_t>(choice.width)};
    const Ruling ruling = ask_rules(backup_, &working);
    if (ruling != Ruling::kTryWiderFormat) return ruling == Ruling::kAdmitted;
    format = wider_format(format);
    RankBits only_rank = 1;
    choice = backups_->find(only_this, working.path, 0, &only_rank);
  }
  return false;
}

// The backup lies on the first other candidate that will do. A shared one needs no free slices.
bool AdmissionControl::find_backup(const Spectrum& spectrum, const Placement& working) {
  const CandidateBatch candidates = batch_of(spectrum, &paths_->format_of_path[candidates_.first]);
  RankBits* ranks = backups_->shares_slices() ? all_ranks_.data() : hopeful_.data();
  for (int from = 0;;) {
    const Choice choice = backups_->find(candidates, working.path, from, ranks);
    if (choice.rank < 0) return false;
    if (admits_backup(candidates, choice, working)) return true;
    from = choice.rank + 1;
  }
}

[[gnu::noinline, gnu::flatten]] Ruling AdmissionControl::judge(const Spectrum& spectrum, const Channel& channel) {
  admitted_.reset();
  const Placement working = placement_of(channel);
  assert(spectrum.is_free(paths_->links(working.path), working.first, working.width));
  const Ruling ruling = ask_rules(working, nullptr);
  if (ruling != Ruling::kAdmitted) return ruling;
  if (backups_ && !find_backup(spectrum, working)) return Ruling::kPathRuledOut;
  admitted_ = channel;
  return Ruling::kAdmitted;
}

bool AdmissionControl::admits(const Spectrum& spectrum, const Channel& channel) {
  const bool was_just_admitted = admitted_ && admitted_->path == channel.path && admitted_->first == channel.first &&
                                 admitted_->width == channel.width;
  if (was_just_admitted) return true;
  const Ruling ruling = judge(spectrum, channel);
  if (ruling == Ruling::kAdmitted) return true;
  std::uint8_t& format = format_of_rank_[channel.path];
  format = ruling == Ruling::kTryWiderFormat ? wider_format(format) : no_format();
  has_refused_ = true;
  return false;
}

[[gnu::noinline, gnu::flatten]] std::optional<Channel> AdmissionControl::first_fit(const Spectrum& spectrum) {
  if (has_refused_) forget_refusals();
  const CandidateBatch candidates = batch_of(spectrum, format_of_rank_.data());
  for (int from = 0;;) {
    std::optional<Channel> channel = channel_of(kernels_.first_fit(candidates, from, hopeful_.data()));
    if (!channel) return std::nullopt;
    from = channel->path + 1;
    // A refusal may leave a wider format. Its search is made apart, as its failure says nothing of the least width.
    while (channel->first >= 0) {
      if (admits(spectrum, *channel)) return channel;
      channel->width = width_of_format_[format_of_rank_[channel->path]];
      channel->first = spectrum.first_fit(paths_->links(candidates_.first + channel->path), channel->width);
    }
  }
}

// A rule may ask for a wider format than the path's own. Only one that measures noise may allow a narrower.
bool AdmissionControl::is_offered(const Channel& channel) const {
  if (channel.path < 0 || channel.path >= candidates_.size()) return false;
  const int least = least_width(candidates_.first + channel.path);
  if (channel.width == least) return true;
  if (std::ranges::count(std::span(width_of_format_).first(no_format()), channel.width) == 0) return false;
  return std::ranges::any_of(rules_, [&](const auto& rule) { return channel.width > least || rule->measures_noise(); });
}

[[gnu::noinline]] std::optional<Channel> AdmissionControl::clear_fit(const Spectrum& spectrum, int rank, int from,
                                                                     int past) {
  const std::uint32_t path = candidates_.first + rank;
  for (int format = paths_->format_of_path[path]; format != no_format(); format = wider_format(format)) {
    const int width = width_of_format_[format];
    const Channel channel = {
        .path = rank, .first = spectrum.first_fit(paths_->links(path), width, from), .width = width};
    if (channel.first < 0 || channel.first >= past) break;
    const Ruling ruling = judge(spectrum, channel);
    if (ruling == Ruling::kAdmitted) return channel;
    if (ruling == Ruling::kPathRuledOut) break;
  }
  return std::nullopt;
}

double AdmissionControl::gsnr_db(const Channel& channel) {
  for (const Cloned<AdmissionRule>& rule : rules_) {
    if (const std::optional<double> measured = rule->gsnr_db(path_channel_of(*paths_, placement_of(channel))))
      return *measured;
  }
  return paths_->rated_gsnr_db(candidates_.first + channel.path);
}

bool AdmissionControl::has_disjoint_candidates() const {
  const auto could_carry = [&](std::uint32_t path) {
    return least_width(path) <= band_slices_ && !backups_->is_cut(path);
  };
  for (std::uint32_t path = candidates_.first; path < candidates_.past; ++path) {
    if (!could_carry(path)) continue;
    for (std::uint32_t other = candidates_.first; other < path; ++other) {
      if (backups_->are_disjoint(path, other) && could_carry(other)) return true;
    }
  }
  return false;
}

// If no rule has objected, it was the backup that found no room.
[[gnu::noinline]] Outcome AdmissionControl::cause() const {
  if (backups_ && !has_disjoint_candidates()) return Outcome::kNoPath;
  return cause_by_rule_.value_or(Outcome::kFullLink);
}

[[gnu::noinline, gnu::flatten]] void AdmissionControl::set_up(Spectrum& spectrum, std::int64_t number) {
  assert(admitted_.has_value());
  const Placement placement = placement_of(*admitted_);
  if (backups_) backups_->reserve(spectrum, number, placement, backup_);
  for (const Cloned<AdmissionRule>& rule : rules_) {
    const PathChannel working = path_channel_of(*paths_, placement);
    rule->add(proposal_of(working, nullptr));
    if (backups_) rule->add(proposal_of(path_channel_of(*paths_, backup_), &working));
  }
  admitted_.reset();
}

[[gnu::noinline, gnu::flatten]] void AdmissionControl::tear_down(const PathSet& paths, Spectrum& spectrum,
                                                                 std::int64_t number, const Placement& working) {
  for (const Cloned<AdmissionRule>& rule : rules_) rule->remove(path_channel_of(paths, working));
  if (!backups_) return;
  const Placement backup = backups_->release(spectrum, number, working);
  for (const Cloned<AdmissionRule>& rule : rules_) rule->remove(path_channel_of(paths, backup));
}

}  // namespace eonsim
