// SPDX-License-Identifier: GPL-2.0-or-later
#include "matching/crystal_kernel.h"

#include "simd/dispatch.h"

#include <cstring>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "matching/crystal_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "core/algebra/triple.inc"

#include "core/crystallography/orientation.inc"

#include "core/structure/match.inc"

#include "simd/vector_rows.inc"

#include "matching/vector_bonds.inc"

#include "matching/vector_match.inc"

}  // namespace

CrystalKernel crystal_kernel_here()
{
  return match_points;
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(crystal_kernel_here);

CrystalKernel crystal_kernel(const InstructionSet &set)
{
  const DispatchTo chosen(set.target);
  return HWY_DYNAMIC_DISPATCH(crystal_kernel_here)();
}

}  // namespace martensite
#endif
