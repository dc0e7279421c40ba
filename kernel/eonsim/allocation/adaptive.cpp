#include "eonsim/allocation/adaptive.h"

#include "eonsim/allocation/tdrsa.h"
namespace eonsim {
std::unique_ptr<Allocator> make_adaptive(int) { return make_tdrsa(); }
}  // namespace eonsim
