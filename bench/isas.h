// Lets a benchmark run once on each instruction set.
#pragma once

#include <benchmark/benchmark.h>

#include <string>

#include "eonsim/simd/kernels.h"

namespace eonsim {

// Registers NAME/scalar, NAME/sse2 and so on, for each instruction set that this CPU has.
inline bool for_each_isa(const std::string& name, void (*body)(benchmark::State&, const std::string&),
                         benchmark::TimeUnit unit) {
  for (const std::string& isa : available_isas())
    benchmark::RegisterBenchmark(std::string(name).append("/").append(isa).c_str(), body, isa)->Unit(unit);
  return true;
}

}  // namespace eonsim
