// Vectors whose data begin on a cache line, so that the vector kernels' loads do not straddle two.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

namespace eonsim {

// The size of the widest register, and of a cache line.
inline constexpr std::size_t kVectorBytes = 64;

// xsimd has such an allocator, but its header would reach, and slow the build of, nearly every file.
template <class T>
struct LineAllocator {
  using value_type = T;
  LineAllocator() = default;
  template <class U>
  explicit LineAllocator(const LineAllocator<U>& /*other*/) {}
  // The byte before a block says where its allocation starts. glibc's own aligned allocation fragments the heap,
  // so that a long run's memory would grow.
  T* allocate(std::size_t n) {
    auto* start = static_cast<unsigned char*>(::operator new(n * sizeof(T) + kVectorBytes));
    const std::size_t gap = kVectorBytes - reinterpret_cast<std::uintptr_t>(start) % kVectorBytes;
    start[gap - 1] = gap;
    return reinterpret_cast<T*>(start + gap);
  }
  void deallocate(T* block, std::size_t /*n*/) {
    auto* bytes = reinterpret_cast<unsigned char*>(block);
    ::operator delete(bytes - bytes[-1]);
  }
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
