// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/instruction_sets.h"

#include "pair/dispatch.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair/instruction_sets.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "pair/vector_rows.inc"

#include "pair/vector_select.inc"

#include "pair/vector_search.inc"

}  // namespace

InstructionSet instruction_set()
{
  return {HWY_TARGET == HWY_AVX3 ? "AVX512" : hwy::TargetName(HWY_TARGET), HWY_TARGET,
          find_candidates, trim_candidates, float_lanes};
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
