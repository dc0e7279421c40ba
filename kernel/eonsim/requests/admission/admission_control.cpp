// Puts channels to the rules, and searches for backups. The larger steps are not inlined, which keeps them out of the
// request loop of runs that have no admission control.
#include "eonsim/requests/admission/admission_control.h"

#include <algorithm>
#include <cassert>

#include "eonsim/support/limits.h"

namespace eonsim {
namespace {

PathChannel channel_of(const PathSet& paths, const Placement& placement) {
  return {.links = paths.links(placement.path),
          .metres = paths.metres_of_path[placement.path],
          .first = placement.first,
          .width = placement.width};
}

}  // namespace

AdmissionControl::AdmissionControl(const RequestWorld& world)
    : formats_by_robustness_(formats_by_robustness(world.paths->formats, world.paths->format_limit())),
      band_slices_(world.spectrum_plan->layout.slices),
      width_of_format_(world.paths->formats.size() + 1, kMaxRow + 1) {
  for (const auto& rule : world.admission_rules) rules_.emplace_back(rule.get());
  if (has_backups(world.protection)) backups_.emplace(world);
}

void AdmissionControl::open(const PathSet& paths, int pair, const int* widths) {
  paths_ = &paths;
  candidates_ = paths.candidates(pair);
  std::copy_n(widths, no_format(), width_of_format_.begin());
  forget_refusals();
}

void AdmissionControl::forget_refusals() {
  const auto first = paths_->format_of_path.begin();
  format_of_rank_.assign(first + candidates_.first, first + candidates_.past);
  has_refused_ = false;
  cause_by_rule_.reset();
  admitted_.reset();
}

PathChannel AdmissionControl::on_path(const Channel& channel) const {
  assert(channel.path >= 0 && channel.path < candidates_.size());
  const std::uint32_t path = candidates_.first + channel.path;
  return {.links = paths_->links(path),
          .metres = paths_->metres_of_path[path],
          .first = channel.first,
          .width = channel.width};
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

Ruling AdmissionControl::ask_rules(const Proposal& proposal) {
  for (const Cloned<AdmissionRule>& rule : rules_) {
    const Ruling ruling = rule->judge(proposal);
    if (ruling == Ruling::kAdmitted) continue;
    if (!cause_by_rule_) cause_by_rule_ = rule->cause();
    return ruling;
  }
  return Ruling::kAdmitted;
}

bool AdmissionControl::find_backup_on(const Spectrum& spectrum, std::uint32_t path, const PathChannel& working) {
  for (int format = paths_->format_of_path[path]; format != no_format(); format = wider_format(format)) {
    const int width = width_of_format_[format];
    const int first = backups_->last_fit(spectrum, path, width);
    if (first < 0) return false;
    backup_ = {.regenerators = 0,
               .path = path,
               .first = static_cast<std::uint16_t>(first),
               .width = static_cast<std::uint16_t>(width)};
    const Ruling ruling = ask_rules(proposal_of(channel_of(*paths_, backup_), &working));
    if (ruling != Ruling::kTryWiderFormat) return ruling == Ruling::kAdmitted;
  }
  return false;
}

// The backup lies on the first other candidate that will do.
bool AdmissionControl::find_backup(const Spectrum& spectrum, std::uint32_t working_path, const PathChannel& working) {
  backups_->begin_search(working_path);
  const PathRange candidates = candidates_;
  for (std::uint32_t path = candidates.first; path < candidates.past; ++path) {
    if (!backups_->are_disjoint(working_path, path) || backups_->is_cut(path)) continue;
    if (find_backup_on(spectrum, path, working)) return true;
  }
  return false;
}

[[gnu::noinline, gnu::flatten]] Ruling AdmissionControl::judge(const Spectrum& spectrum, const Channel& channel) {
  admitted_.reset();
  const PathChannel working = on_path(channel);
  assert(spectrum.is_free(working.links, working.first, working.width));
  const Ruling ruling = ask_rules(proposal_of(working, nullptr));
  if (ruling != Ruling::kAdmitted) return ruling;
  if (backups_ && !find_backup(spectrum, candidates_.first + channel.path, working)) return Ruling::kPathRuledOut;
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
    if (const std::optional<double> measured = rule->gsnr_db(on_path(channel))) return *measured;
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
  const PathChannel working = on_path(*admitted_);
  for (const Cloned<AdmissionRule>& rule : rules_) rule->add(proposal_of(working, nullptr));
  if (backups_) {
    const Placement placement = {.regenerators = 0,
                                 .path = candidates_.first + admitted_->path,
                                 .first = static_cast<std::uint16_t>(working.first),
                                 .width = static_cast<std::uint16_t>(working.width)};
    backups_->reserve(spectrum, number, placement, backup_);
    for (const Cloned<AdmissionRule>& rule : rules_) rule->add(proposal_of(channel_of(*paths_, backup_), &working));
  }
  admitted_.reset();
}

[[gnu::noinline, gnu::flatten]] void AdmissionControl::tear_down(const PathSet& paths, Spectrum& spectrum,
                                                                 std::int64_t number, const Placement& working) {
  for (const Cloned<AdmissionRule>& rule : rules_) rule->remove(channel_of(paths, working));
  if (!backups_) return;
  const Placement backup = backups_->release(spectrum, number, working);
  for (const Cloned<AdmissionRule>& rule : rules_) rule->remove(channel_of(paths, backup));
}

}  // namespace eonsim
