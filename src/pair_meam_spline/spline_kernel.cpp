// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam_spline/spline_kernel.h"

#include "pair/packed_atoms.h"
#include "simd/dispatch.h"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair_meam_spline/spline_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "core/algebra/triple.inc"
#include "core/algebra/virial.inc"

#include "core/meam_spline/spline_centre.inc"

#include "simd/vector_rows.inc"

#include "pair/vector_select.inc"

#include "pair/vector_batch.inc"
#include "pair/vector_lanes.inc"

#include "pair_meam_spline/vector_forces.inc"

}  // namespace

SplineKernel spline_kernel_for(Precision precision)
{
  return precision == Precision::mixed ? evaluate<float> : evaluate<double>;
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(spline_kernel_for);

SplineKernel spline_kernel(const InstructionSet &set, Precision precision)
{
  const DispatchTo chosen(set.target);
  return HWY_DYNAMIC_DISPATCH(spline_kernel_for)(precision);
}

}  // namespace martensite
#endif
