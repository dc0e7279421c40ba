// The part of the GNPy reader that keeps a link's fibres, losses and amplifiers. It is used only if the links' own
// spans are wanted.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "eonsim/formats/text/read_context.h"
#include "eonsim/formats/text/tree.h"
#include "eonsim/network.h"

namespace eonsim {

// Turns GNPy's lines, the chains of elements between two nodes, into spans. It takes one line at a time, in the
// direction of the light, and counts what it has to leave out.
class GnpyLines {
 public:
  explicit GnpyLines(std::string file) : file_(std::move(file)) {}

  // Returns those of the fibre's parameters that it uses.
  std::vector<const Tree*> add_fibre(const Tree& element, const Tree& params, double km);
  void add_fused(const Tree& element);
  void add_amplifier(const Tree& element);
  void add_unknown() { ++unknown_elements_; }
  // Returns the line's spans, and starts the next line.
  std::vector<Span> end_line();
  void give_notices(ReadContext& context) const;

 private:
  void add_attenuator(const Tree& element, double db);

  std::string file_;
  std::vector<Span> spans_;
  bool after_fibre_ = false;  // whether the line's last element is a fibre

  std::int64_t long_fibres_ = 0;
  std::int64_t fibres_with_lumped_losses_ = 0;
  std::int64_t pumped_fibres_ = 0;
  std::int64_t idle_amplifiers_ = 0;
  std::int64_t losses_at_nodes_ = 0;
  std::int64_t unknown_elements_ = 0;
};

}  // namespace eonsim
