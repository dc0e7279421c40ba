// Decides whether a request may have a free channel. It may if every rule admits it and, under protection, if it finds
// a backup that they admit too.
//
// When a channel is turned down, its path is given a wider format, or one that fits nowhere, and the heuristic is asked
// again. The heuristic sees that only as another Request::needs(), so every heuristic works under every rule.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "eonsim/requests/admission/backups.h"
#include "eonsim/requests/admission/rule.h"
#include "eonsim/requests/world.h"
#include "eonsim/support/cloned.h"

namespace eonsim {

class AdmissionControl {
 public:
  // A run that admits every free channel has none.
  static bool is_needed(const RequestWorld& world) {
    return !world.admission_rules.empty() || has_backups(world.protection);
  }

  explicit AdmissionControl(const RequestWorld& world);
  std::unique_ptr<AdmissionControl> clone() const { return std::make_unique<AdmissionControl>(*this); }

  // Takes up a request, with its width in each format. The calls from here to set_up() are about that request.
  // No slice may be freed in between, since a candidate without room is not searched again.
  void open(const PathSet& paths, int pair, const int* widths);
  bool has_refused() const { return has_refused_; }
  void forget_refusals();
  // What the request needs on candidate k is widths()[formats()[k]].
  const int* widths() const { return width_of_format_.data(); }
  const std::uint8_t* formats() const { return format_of_rank_.data(); }

  // For a free channel. If it is turned down, the request's choice narrows.
  bool admits(const Spectrum& spectrum, const Channel& channel);
  // The same as asking first-fit until a channel is admitted, but it searches no candidate again that has failed.
  std::optional<Channel> first_fit(const Spectrum& spectrum);
  // Whether the request may have this width on that path, whatever was turned down.
  bool is_offered(const Channel& channel) const;
  // First-fit among the channels that start at from … past − 1, in the first format that is admitted.
  std::optional<Channel> clear_fit(const Spectrum& spectrum, int rank, int from, int past);
  double gsnr_db(const Channel& channel);
  // Why a request is lost whose free channels were all turned down.
  Outcome cause() const;
  // For the channel that was admitted last. Tells the rules of it, and reserves its backup.
  void set_up(Spectrum& spectrum, std::int64_t number);

  void tear_down(const PathSet& paths, Spectrum& spectrum, std::int64_t number, const Placement& working);

  const std::vector<Cloned<AdmissionRule>>& rules() const { return rules_; }
  // Null without protection.
  Backups* backups() { return backups_ ? &*backups_ : nullptr; }

 private:
  Ruling judge(const Spectrum& spectrum, const Channel& channel);
  // For a backup, `working` is the channel that it protects.
  Ruling ask_rules(const Placement& placement, const Placement* working);
  bool find_backup(const Spectrum& spectrum, const Placement& working);
  bool admits_backup(const CandidateBatch& candidates, Choice choice, const Placement& working);
  bool has_disjoint_candidates() const;

  CandidateBatch batch_of(const Spectrum& spectrum, const std::uint8_t* format_of_rank) const;
  int no_format() const { return static_cast<int>(width_of_format_.size()) - 1; }
  int wider_format(int format) const;
  // In the narrowest format that could work on the path.
  int least_width(std::uint32_t path) const { return width_of_format_[paths_->format_of_path[path]]; }
  Placement placement_of(const Channel& channel) const;
  Proposal proposal_of(const PathChannel& channel, const PathChannel* working) const;

  std::vector<Cloned<AdmissionRule>> rules_;
  std::vector<int> formats_by_robustness_;
  int band_slices_;
  CandidateKernels kernels_;

  // Of the open request.
  const PathSet* paths_ = nullptr;
  PathRange candidates_ = {};
  std::vector<int> width_of_format_;  // and last, for no_format(), a width that fits nowhere
  std::vector<std::uint8_t> format_of_rank_;
  // The candidates that are not known to lack the free slices for their least width.
  std::vector<RankBits> hopeful_;
  std::vector<RankBits> all_ranks_;
  bool has_refused_ = false;
  std::optional<Outcome> cause_by_rule_;
  std::optional<Channel> admitted_;  // the channel that was judged last, if it passed
  Placement backup_ = {};            // of that channel

  std::optional<Backups> backups_;
};

}  // namespace eonsim
