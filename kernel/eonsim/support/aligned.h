#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace eonsim {

// The widest register and a cache line.
inline constexpr std::size_t kVectorBytes = 64;

// xsimd has such an allocator, but its header would reach, and slow the build of, nearly every file.
template <class T>
struct LineAllocator {
  using value_type = T;
  LineAllocator() = default;
  template <class U>
  explicit LineAllocator(const LineAllocator<U>& /*other*/) {}
  T* allocate(std::size_t n) { return static_cast<T*>(::operator new(n * sizeof(T), std::align_val_t{kVectorBytes})); }
  void deallocate(T* p, std::size_t /*n*/) { ::operator delete(p, std::align_val_t{kVectorBytes}); }
  friend bool operator==(const LineAllocator&, const LineAllocator&) = default;
};

template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

// Rounds a count up to whole registers, so that no kernel needs a scalar tail.
template <class T>
constexpr int padded(int count) {
  constexpr int kLanes = kVectorBytes / sizeof(T);
  return (count + kLanes - 1) / kLanes * kLanes;
}

}  // namespace eonsim
