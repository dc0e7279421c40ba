// The interface to the traffic of the paper's model, and its simplest source, a table in memory. Traffic is read a
// frame at a time. A frame is padded to whole vector registers, so that the vector kernels need no loop for a
// remainder.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "eonsim/flows/traffic/units.h"
#include "eonsim/network.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

// A frame holds one iteration's flows in one array: the fixed flow of each pair, then each client's flows to and from
// the cloud. No part depends on which DC serves a client.
struct FrameLayout {
  explicit FrameLayout(int node_count)
      : nodes(node_count), pairs((nodes * nodes + 63) / 64 * 64), size(padded<Units>(between_dcs() + 1)) {}
  int up(int client) const { return pairs + client; }
  int down(int client) const { return pairs + nodes + client; }
  // The part of the fixed flow from any DC to any other that is the DCs' own, and not their cities'.
  int between_dcs() const { return pairs + 2 * nodes; }

  int nodes;
  int pairs;  // nodes², padded to whole words of a bit for each
  int size;
};

// The flows of iterations 1 … iterations(). Immutable, so threads share it and each reads through its own cursor.
class Traffic {
 public:
  class Cursor {
   public:
    virtual ~Cursor() = default;
    // Any order works; rising order is fastest.
    virtual void read(int t, std::span<Mbps> frame) = 0;
  };

  // A cursor of traffic that is made or held in units.
  class UnitCursor : public Cursor {
   public:
    explicit UnitCursor(Mbps unit) : unit_(unit) {}
    Mbps unit() const { return unit_; }
    // The frame is valid until the next read.
    virtual std::span<const Units> read_units(int t) = 0;
    // A frame in which the caller may change the pairs' flows, in `room` or in the cursor's own memory. It stays valid
    // while the next one is in use.
    virtual Units* lend_units(int t, std::span<Units> room);
    // Where a frame lies if all are held in memory, and else null. For prefetching, so t may be one past the last.
    virtual const Units* stored_frame(int /*t*/) const { return nullptr; }
    void read(int t, std::span<Mbps> frame) final;

   private:
    Mbps unit_;
  };

  Traffic(int nodes, int iterations) : layout_(nodes), iterations_(iterations) {}
  virtual ~Traffic() = default;
  virtual std::unique_ptr<Cursor> cursor() const = 0;
  // Traffic that has a unit also has a cursor that reads in it.
  virtual std::optional<Mbps> unit() const { return std::nullopt; }
  virtual std::unique_ptr<UnitCursor> unit_cursor() const { return nullptr; }
  // No pair's flow is higher, whichever DC serves a client.
  virtual Mbps peak() const = 0;

  const FrameLayout& layout() const { return layout_; }
  int iterations() const { return iterations_; }

 private:
  FrameLayout layout_;
  int iterations_;
};

// Frames in memory, for iterations `first` … `last`: a part of other traffic, or a forecast.
class TrafficTable final : public Traffic {
 public:
  TrafficTable(int nodes, int first, int last, Mbps peak);
  TrafficTable(const Traffic& source, int first, int last);

  std::unique_ptr<Cursor> cursor() const override;
  Mbps peak() const override { return peak_; }
  std::span<Mbps> frame(int t) { return std::span(rates_).subspan(offset(t), layout().size); }
  std::span<const Mbps> frame(int t) const { return std::span(rates_).subspan(offset(t), layout().size); }

 private:
  std::size_t offset(int t) const { return static_cast<std::size_t>(t - first_) * layout().size; }

  int first_;
  Mbps peak_;
  Aligned<Mbps> rates_;
};

}  // namespace eonsim
