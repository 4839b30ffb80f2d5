// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair/search_kernel.h"

#include "pair/packed_atoms.h"
#include "simd/dispatch.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair/search_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "simd/vector_rows.inc"

#include "pair/vector_select.inc"

#include "pair/vector_search.inc"

}  // namespace

SearchKernel search_kernel_here()
{
  return {find_candidates, trim_candidates, float_lanes};
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(search_kernel_here);

SearchKernel search_kernel(const InstructionSet &set)
{
  const DispatchTo chosen(set.target);
  return HWY_DYNAMIC_DISPATCH(search_kernel_here)();
}

}  // namespace martensite
#endif
