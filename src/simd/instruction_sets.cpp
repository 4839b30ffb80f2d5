// SPDX-License-Identifier: GPL-2.0-or-later
#include "simd/instruction_sets.h"

#include "simd/dispatch.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/instruction_sets.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {

InstructionSet instruction_set()
{
  return {HWY_TARGET == HWY_AVX3 ? "AVX512" : hwy::TargetName(HWY_TARGET), HWY_TARGET};
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(instruction_set);

std::vector<InstructionSet> runnable_instruction_sets()
{
  std::vector<InstructionSet> all;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const DispatchTo chosen(target);
    all.push_back(HWY_DYNAMIC_DISPATCH(instruction_set)());
  }
  return all;
}

}  // namespace martensite
#endif
