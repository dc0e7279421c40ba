// Division by a number that is fixed for a whole run, done as a multiplication and a shift. The vector kernels use it
// too, so divide() is always inlined and leaves no shared copy.
#pragma once

#include <bit>
#include <cassert>
#include <cstdint>

namespace eonsim {

// With 8 bits and a divisor of 10, the factor is 2^8 / 10 + 1 = 26, and 37 / 10 = (37 · 26) >> 8 = 3. With 31 bits more
// than the divisor has, the result is exact for every dividend below 2^31.
class Divisor {
 public:
  Divisor() : Divisor(1) {}
  explicit Divisor(std::int32_t divisor)
      : shift_(31 + static_cast<int>(std::bit_width(static_cast<std::uint32_t>(divisor - 1)))),
        factor_((std::uint64_t{1} << shift_) / divisor + 1) {
    assert(divisor > 0);
  }

  // The dividend must not be negative.
  [[gnu::always_inline]] std::int32_t divide(std::int32_t dividend) const {
    return static_cast<std::int32_t>(static_cast<std::uint32_t>(dividend) * factor_ >> shift_);
  }

 private:
  int shift_;
  std::uint64_t factor_;
};

}  // namespace eonsim
