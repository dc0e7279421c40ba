// The interface to the traffic of the paper's model, and its simplest source, a table in memory. Traffic is read a
// frame at a time. A frame is padded to whole vector registers, so that the vector kernels need no loop for a
// remainder.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "eonsim/network.h"
#include "eonsim/support/aligned.h"

namespace eonsim {

// A frame holds one iteration's flows in one array: the fixed flow of each pair, then each client's flows to and from
// the cloud. No part depends on which DC serves a client.
struct FrameLayout {
  explicit FrameLayout(int node_count)
      : nodes(node_count), pairs(padded<Mbps>(nodes * nodes)), size(padded<Mbps>(pairs + 2 * nodes)) {}
  int up(int client) const { return pairs + client; }
  int down(int client) const { return pairs + nodes + client; }

  int nodes;
  int pairs;  // nodes², with padding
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

  Traffic(int nodes, int iterations) : layout_(nodes), iterations_(iterations) {}
  virtual ~Traffic() = default;
  virtual std::unique_ptr<Cursor> cursor() const = 0;
  // No pair's flow is higher, whichever DC serves a client.
  virtual Mbps peak() const = 0;
  // The part of the flow from any DC to any other that is the DCs' own, and not their cities'.
  virtual Mbps between_dcs(int /*t*/) const { return 0; }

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
  Mbps between_dcs(int t) const override { return between_dcs_[t - first_]; }
  void set_between_dcs(int t, Mbps rate) { between_dcs_[t - first_] = rate; }
  std::span<Mbps> frame(int t) { return std::span(rates_).subspan(offset(t), layout().size); }
  std::span<const Mbps> frame(int t) const { return std::span(rates_).subspan(offset(t), layout().size); }

 private:
  std::size_t offset(int t) const { return static_cast<std::size_t>(t - first_) * layout().size; }

  int first_;
  Mbps peak_;
  Aligned<Mbps> rates_;
  std::vector<Mbps> between_dcs_;
};

}  // namespace eonsim
