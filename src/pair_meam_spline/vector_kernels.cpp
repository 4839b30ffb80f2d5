// SPDX-License-Identifier: GPL-2.0-or-later
#include "pair_meam_spline/vector_kernels.h"

#include "pair_meam_spline/packed_atoms.h"

#include <algorithm>
#include <cmath>

// The kernels keep vectors in structs, which needs a size that is known when compiling. The other
// sets that are left out add nothing for doubles.
#define HWY_DISABLED_TARGETS                                                                       \
  (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3 | HWY_AVX3_DL |           \
   HWY_AVX3_ZEN4 | HWY_AVX3_SPR)

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pair_meam_spline/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace martensite::HWY_NAMESPACE {
namespace {

#include "core/meam/meam_site.inc"
#include "pair_meam_spline/vector_rows.inc"

#include "pair_meam_spline/vector_batch.inc"
#include "pair_meam_spline/vector_lanes.inc"

#include "pair_meam_spline/vector_forces.inc"
#include "pair_meam_spline/vector_search.inc"

}  // namespace

VectorKernels kernels(Precision precision)
{
  return {HWY_TARGET == HWY_AVX3 ? "AVX512" : hwy::TargetName(HWY_TARGET), find_candidates,
          precision == Precision::mixed ? evaluate<float> : evaluate<double>, float_lanes};
}

}  // namespace martensite::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace martensite {

HWY_EXPORT(kernels);

std::vector<VectorKernels> runnable_kernels(Precision precision)
{
  std::vector<VectorKernels> all;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::GetChosenTarget().Update(target);
    all.push_back(HWY_DYNAMIC_DISPATCH(kernels)(precision));
  }
  hwy::GetChosenTarget().DeInit();
  return all;
}

}  // namespace martensite
#endif
