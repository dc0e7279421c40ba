// Chooses a table of kernels at run time, by asking the processor which instruction sets it has.
#include <string>
#include <string_view>
#include <vector>

#include "eonsim/simd/kernels.h"
#include "eonsim/support/error.h"
#include "eonsim/support/text.h"

namespace eonsim {

namespace {

// __builtin_cpu_supports also asks whether the system saves the registers, which xsimd's detection does not.
std::vector<const Kernels*> usable() {
  std::vector<const Kernels*> sets = {&kScalarKernels};
#if defined(__x86_64__)
  sets.push_back(&kSse2Kernels);
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("fma"))
    return sets;
  // These kernels also use LZCNT, which every processor with BMI2 has.
  sets.push_back(&kAvx2Kernels);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
    sets.push_back(&kAvx512Kernels);
  }
#elif defined(__aarch64__)
  sets.push_back(&kNeonKernels);
#endif
  return sets;
}

}  // namespace

std::vector<std::string> available_isas() {
  std::vector<std::string> names;
  for (const Kernels* set : usable()) names.emplace_back(set->name);
  return names;
}

const Kernels& kernels_for(std::string_view isa) {
  const auto sets = usable();
  if (isa == "auto") return *sets.back();
  for (const Kernels* set : sets) {
    if (isa == set->name) return *set;
  }
  refuse_flag("isa", quote(isa), " is not an instruction set of this CPU; use auto, ", join(available_isas(), ", "));
}

}  // namespace eonsim
