// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam/meam_kernel.h"

#include "core/meam/moments.h"
#include "core/meam/virial_shares.h"
#include "pair/packed_atoms.h"
#include "simd/dispatch.h"

#include <hwy/cache_control.h>

#include <limits>
#include <numeric>
#include <utility>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair_meam/meam_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "core/algebra/triple.inc"

#include "simd/vector_rows.inc"

#include "pair/vector_lanes.inc"
#include "pair/vector_math.inc"
#include "pair/vector_select.inc"

#include "core/meam/smooth_step.inc"

#include "core/meam/harmonics.inc"
#include "core/meam/screening.inc"

#include "core/meam/bond.inc"

#include "pair_meam/separations.inc"

#include "pair_meam/centre.inc"

#include "pair_meam/members.inc"
#include "pair_meam/places.inc"
#include "pair_meam/screening.inc"
#include "pair_meam/triangles.inc"

#include "pair_meam/densities.inc"

#include "pair_meam/atom_virials.inc"
#include "pair_meam/forces.inc"

#include "pair_meam/centres.inc"

}  // namespace

MeamKernel meam_kernel_for(Precision precision)
{
  return precision == Precision::mixed ? evaluate<float> : evaluate<double>;
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(meam_kernel_for);

MeamKernel meam_kernel(const InstructionSet &set, Precision precision)
{
  const DispatchTo chosen(set.target);
  return HWY_DYNAMIC_DISPATCH(meam_kernel_for)(precision);
}

}  // namespace martensite
#endif
