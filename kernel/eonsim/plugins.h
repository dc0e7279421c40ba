// Public: the interfaces that built-in and users' algorithms implement (docs/how-to/write-an-algorithm.md).
// An illegal call throws before it changes anything. Let that pass: the run ends with it as its error status.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "eonsim/network.h"

namespace eonsim {

class AdmissionControl;
class Ledger;
class PairUpdater;
class PathSet;
class Searcher;
class Spectrum;
struct PathRange;

// Slices first … first + width − 1, guard included, on the pair's candidate number `path`.
struct Channel {
  int path = 0;
  int first = 0;
  int width = 0;
};

struct Lightpath {
  Channel channel;
  Mbps capacity = 0;
  Mbps carried = 0;
};

// A light-path, and the pair that holds it.
struct Occupant {
  int pair = 0;
  Lightpath lightpath;

  // Whether both are the same light-path.
  friend bool operator==(const Occupant& one, const Occupant& other) {
    return one.pair == other.pair && one.lightpath.channel.path == other.lightpath.channel.path &&
           one.lightpath.channel.first == other.lightpath.channel.first;
  }
};

// A run of free slices with no free one beside it.
struct Gap {
  int first = 0;
  int width = 0;
};

// The slices that are free on every link of a path. Going through it gives its gaps, lowest first.
class FreeSlices {
 public:
  class Iterator {
   public:
    using value_type = Gap;
    using difference_type = std::ptrdiff_t;

    Iterator() = default;
    explicit Iterator(const FreeSlices& free) : free_(&free) { ++*this; }
    Gap operator*() const { return gap_; }
    Iterator& operator++() {
      gap_.first = next_edge();
      gap_.width = next_edge() - gap_.first;
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return gap_.width == 0; }

   private:
    // The next slice that differs from the one below it, or the end of the bits.
    int next_edge() {
      for (; edges_ == 0; ++word_) {
        if (word_ == free_->words_) return 64 * word_;
        const std::uint64_t bits = free_->bits_[word_];
        edges_ = bits ^ (bits << 1 | (word_ > 0 ? free_->bits_[word_ - 1] >> 63 : 0));
      }
      const int edge = 64 * (word_ - 1) + std::countr_zero(edges_);
      edges_ &= edges_ - 1;
      return edge;
    }

    const FreeSlices* free_ = nullptr;
    int word_ = 0;
    std::uint64_t edges_ = 0;
    Gap gap_;
  };

  // Slice s is free if bit s % 64 of word s / 64 is set. Bits past the band are zero.
  std::span<const std::uint64_t> bits() const { return std::span(bits_).first(words_); }
  Iterator begin() const { return Iterator(*this); }
  static std::default_sentinel_t end() { return {}; }

 private:
  friend class Routes;
  friend class Spectrum;
  FreeSlices(const Spectrum& spectrum, std::span<const LinkId> links);

  std::array<std::uint64_t, 256> bits_;
  int words_;
};

// One pair's candidate paths, best first, over the spectrum as it is now.
class Routes {
 public:
  // Only eonsim can make these. The second is for candidates that are not the pair's present ones.
  Routes(const PathSet& paths, const Spectrum& spectrum, int pair);
  Routes(const PathSet& paths, const Spectrum& spectrum, int pair, const PathRange& candidates);

  int from() const;
  int to() const;
  int paths() const;
  int nodes() const;
  // Those of any other pair.
  Routes routes(int from, int to) const;
  std::span<const LinkId> links(int path) const;
  std::int64_t metres(int path) const;
  // Slices that `rate` needs on this path, guard included; and the most that a channel of `width` carries there.
  int width(int path, Mbps rate) const;
  Mbps capacity(int path, int width) const;

  int slices() const;
  SlicePlace locate(int slice) const;
  int directed_links() const;
  int free_slices(LinkId link) const;
  // As FreeSlices::bits(), valid until the spectrum changes.
  std::span<const std::uint64_t> link_bits(LinkId link) const;
  FreeSlices gaps(int path) const;
  bool is_free(const Channel& channel) const;
  std::optional<Channel> first_fit(int path, int width) const;
  std::optional<Channel> last_fit(int path, int width) const;
  // The start of the narrowest gap that is wide enough.
  std::optional<Channel> best_fit(int path, int width) const;

  // Throws unless the channel is free, saying why.
  void check_free(const Channel& channel) const;

 private:
  friend class Connection;
  friend class Request;
  friend struct RequestAccess;
  void check_path(int path) const;
  std::uint32_t id(int path) const;  // the number in the PathSet, checked

  const PathSet* paths_;
  const Spectrum* spectrum_;
  int pair_;
  std::uint32_t first_path_;  // in the PathSet
  int count_;
};

// One pair's light-paths, open for change. A new channel must be free before the old one is given up.
class Connection : public Routes {
 public:
  Connection(Ledger& ledger, Searcher& searcher, int pair);
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  Mbps flow() const;     // what the pair wants to send in this iteration
  Mbps missing() const;  // the part of it that no light-path carries yet
  Mbps spare() const;    // unused capacity of all its light-paths
  // Oldest first. Any change below invalidates the span.
  std::span<const Lightpath> lightpaths() const;

  // The lowest free channel for `rate` on the first path that has one.
  std::optional<Channel> search(Mbps rate) const;

  // Puts all that is missing on the oldest light-path with room for it, if there is one.
  bool add_to_one();
  // Spreads what is missing over spare capacity, oldest first. True if nothing is left.
  bool fill();
  // A new light-path that carries `rate` of what is missing.
  void establish(const Channel& channel, Mbps rate);
  // A new light-path that takes over light-path `index`, and `extra` of what is missing.
  void replace(int index, const Channel& channel, Mbps extra);
  // A new light-path that takes over from all others, and carries the whole flow.
  void replace_all(const Channel& channel);
  // Widens or narrows a light-path where it lies: `channel` has the same path, and contains the old one or is in it.
  void resize(int index, const Channel& channel);

  // The next two are for an allocator whose preempts() is true.
  // Nothing if the slice is free, reserved or cut. A pair whose turn is still to come shows its earlier rate.
  std::optional<Occupant> occupant(LinkId link, int slice) const;
  // Frees a channel by ending the other pairs' light-paths that touch it, and returns those. Their traffic is missing
  // until it is carried again. The channel must touch no reserved or cut slice, and no light-path of an open pair.
  std::vector<Occupant> preempt(const Channel& channel);

 private:
  Lightpath sized(const Channel& channel, Mbps rate) const;
  const Lightpath& held(int index) const;
  void check_missing(Mbps rate) const;
  void check_new(const Channel& channel) const;
  std::vector<Occupant> occupants_to_displace(const Channel& channel) const;

  Ledger* ledger_;
  Searcher* searcher_;
};

// All pairs of a run, for an allocator's housekeeping. Pair from · nodes() + to joins those two nodes.
class Connections {
 public:
  Connections(Ledger& ledger, Searcher& searcher, PairUpdater& updater, int iteration)
      : ledger_(&ledger), searcher_(&searcher), updater_(&updater), iteration_(iteration) {}

  int iteration() const { return iteration_; }
  int nodes() const;
  int links() const;  // directed
  int slices() const;
  int free_slices(LinkId link) const;
  // Keep at most one Connection of a pair open at a time, and none after the allocator has returned.
  Connection open(int pair) const;

 private:
  Ledger* ledger_;
  Searcher* searcher_;
  PairUpdater* updater_;
  int iteration_;
};

// Finds capacity for rising flows. Each run, and each fork of one, works on its own clone.
class Allocator {
 public:
  virtual ~Allocator() = default;
  virtual std::unique_ptr<Allocator> clone() const = 0;
  // Called when a pair's flow exceeds what it carries; what is still missing afterwards is rejected. The engine
  // handles decreases, and may itself book an increase that fits the oldest light-path with spare capacity.
  virtual void serve(Connection& pair) = 0;
  // Called at the start of every iteration, before any flow changes.
  virtual void tidy(const Connections& /*all*/) {}

  // Whether it may interrupt carried traffic, by Connection::preempt(). Its results then include `preemptions`.
  virtual bool preempts() const { return false; }
  // Called only if it pre-empts, after all pairs have had their turns. What it carries here is not rejected.
  virtual void conclude(const Connections& /*all*/) {}
};

// Derive from this to get clone() from the copy constructor.
template <class Derived>
class CopyableAllocator : public Allocator {
 public:
  std::unique_ptr<Allocator> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

struct Move {
  int client = 0;
  int dc = 0;
  friend auto operator<=>(const Move&, const Move&) = default;
};

// What a policy may know at a try. Only eonsim implements it.
class Situation {
 public:
  virtual ~Situation() = default;
  virtual int iteration() const = 0;
  virtual bool first_try() const = 0;
  virtual double beta_r() const = 0;
  virtual double beta_t() const = 0;
  // Uniform on [0, 1), fixed by the seed and the iteration.
  virtual double random() const = 0;

  virtual int nodes() const = 0;
  // Those that work.
  virtual std::span<const int> dcs() const = 0;
  // −1 for a DC, and for a node that reaches none.
  virtual int dc_of(int node) const = 0;
  virtual bool reaches(int from, int to) const = 0;
  virtual std::int64_t path_metres(int from, int to) const = 0;
  virtual Routes routes(int from, int to) const = 0;

  // Whether something has just failed or been repaired. That gives a try of its own, which leaves the window open.
  virtual bool after_change() const { return false; }
  virtual bool is_cut(LinkId /*link*/) const { return false; }
  // The DC that a client has had to leave because it is down, or −1.
  virtual int displaced_from(int /*node*/) const { return -1; }

  // R and Q of docs/reference/model.md, in Mb/s summed over the window and over the horizon.
  virtual double rejected(int node) const = 0;
  virtual double forecast(int node) const = 0;
  // Forks the run, makes the moves and plays the horizon on forecast traffic. Returns the share left unserved.
  virtual double rehearse(std::span<const Move> moves) const = 0;
  // The same, but plays the window's traffic over again.
  virtual double replay(std::span<const Move> moves) const = 0;
};

// Moves clients between DCs. One object serves many runs and threads at once, so it keeps no state.
class Policy {
 public:
  virtual ~Policy() = default;
  virtual std::vector<Move> decide(const Situation& now) const = 0;
};

// Continues a series. Shared between threads, like a policy.
class Forecaster {
 public:
  virtual ~Forecaster() = default;
  // Fills `future` from `past`, which is never empty. Returns false if it had to fall back on a simpler model.
  virtual bool forecast(std::span<const double> past, std::span<double> future) const = 0;
};

struct RequestFacts {
  std::int64_t number = 0;
  double time = 0;
  double gbps = 0;
  std::uint64_t seed = 0;
};

// A request of the Poisson model.
class Request : public Routes {
 public:
  Request(const Routes& routes, const int* width_of_format, const RequestFacts& facts = {},
          AdmissionControl* admission = nullptr)
      : Routes(routes), width_of_format_(width_of_format), facts_(facts), admission_(admission) {}

  // Slices that this request takes on a path, guard included. Under --physics live, a heuristic whose channel is too
  // noisy is asked again; that path then needs a slower format's width, or more than the band has.
  int needs(int path) const;
  // First-fit on the path, in the fastest format that signal quality admits there, and if it has a backup.
  std::optional<Channel> clear_fit(int path) const;
  // What a free channel would have now. It is NaN under --physics reach.
  double gsnr_db(const Channel& channel) const;
  double gbps() const { return facts_.gbps; }            // 0 if it asks for slices
  std::int64_t number() const { return facts_.number; }  // from 0, the warm-up included
  double time() const { return facts_.time; }            // in mean gaps between arrivals, or as replayed
  // Uniform on [0, 1), fixed by the seed, the request's number and `draw`.
  double random(std::uint16_t draw = 0) const;

 private:
  friend struct RequestAccess;
  const std::uint8_t* formats() const;  // of the candidates

  const int* width_of_format_;
  RequestFacts facts_;
  AdmissionControl* admission_;  // null if every free channel is admitted
};

// Places Poisson requests. Shared between threads, like a policy.
class Heuristic {
 public:
  virtual ~Heuristic() = default;
  // A free channel of the width that the request needs, or nothing to block it.
  virtual std::optional<Channel> place(const Request& request) const = 0;
};

// A carried request that has ended. Its channel is free again.
struct Departure {
  Routes routes;
  Channel channel;
  std::int64_t number = 0;  // as Request::number() gave it
  double time = 0;
};

// A heuristic that may keep state. Each run, and each fork of one, works on its own clone.
class StatefulHeuristic {
 public:
  virtual ~StatefulHeuristic() = default;
  virtual std::unique_ptr<StatefulHeuristic> clone() const = 0;
  virtual std::optional<Channel> place(const Request& request) = 0;
  // In order of time, before the first request that arrives at that time or later.
  virtual void departed(const Departure& /*gone*/) {}
};

// Derive from this to get clone() from the copy constructor.
template <class Derived>
class CopyableHeuristic : public StatefulHeuristic {
 public:
  std::unique_ptr<StatefulHeuristic> clone() const override {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

}  // namespace eonsim
