// An admission rule may turn down a channel that is free, as signal quality does. Rules know nothing of each other, of
// heuristics or of protection: AdmissionControl puts every channel to all of them, a backup's too.
// docs/internals/architecture.md says how to add one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "eonsim/network.h"
#include "eonsim/requests/tally.h"

namespace eonsim {

// Slices first … first + width − 1 on these links, guard included.
struct PathChannel {
  std::span<const LinkId> links;
  std::int64_t metres = 0;
  int first = 0;
  int width = 0;
};

struct Proposal {
  bool is_backup() const { return working != nullptr; }

  PathChannel channel;
  std::span<const int> width_of_format;  // what the request needs in each
  // For a backup, the channel that it protects. The rules have admitted that one, but it is not added yet.
  const PathChannel* working = nullptr;
};

enum class Ruling : std::uint8_t {
  kAdmitted,
  kTryWiderFormat,  // a more robust format might be admitted on this path
  kPathRuledOut,
};

class AdmissionRule {
 public:
  virtual ~AdmissionRule() = default;
  // Each run, and each fork of one, works on its own clone.
  virtual std::unique_ptr<AdmissionRule> clone() const = 0;

  // It may be asked about many channels that are never taken.
  virtual Ruling judge(const Proposal& proposal) = 0;
  // What a request counts as if this rule has turned it down.
  virtual Outcome cause() const = 0;

  // A rule that keeps state hears of each channel that is taken or given up. One that is taken is the last working
  // channel, or the last backup, that the rule has judged.
  virtual void add(const Proposal& /*proposal*/) {}
  virtual void remove(const PathChannel& /*channel*/) {}
  // Adds what the rule has measured on the working channel that was added last.
  virtual void count(RequestTally& /*tally*/) const {}
  // For the audit of test builds.
  virtual bool is_consistent() const { return true; }

  // A rule that measures noise gives a free channel's GSNR. It then also decides which formats work, so a caller may
  // place a request in any format that the rule admits.
  virtual bool measures_noise() const { return false; }
  virtual std::optional<double> gsnr_db(const PathChannel& /*channel*/) { return std::nullopt; }
};

}  // namespace eonsim
