// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/microstructure/orientations.h"

#include "core/algebra/rotation.h"

namespace martensite {

namespace {

/// The columns are these two axes and the one between them.
Mat3 frame_of(const Vec3 &x, const Vec3 &z)
{
  return transpose(Mat3{{x, cross(z, x), z}});
}

double turn_about(const Vec3 &axis, const Mat3 &rotation)
{
  const Quaternion q = quaternion_of(rotation);
  return 2.0 * std::atan2(dot(q.axis, axis), q.w);
}

/// The lattice vectors are a = F e and c = F t, with the sign that makes their angle obtuse.
SiteOrientation monoclinic_orientation(const Mat3 &gradient, const Mat3 &to_cubic,
                                       const VariantStencil::Variant &variant, double shear)
{
  const Vec3 a = unit(gradient * variant.e), t = -shear * unit(variant.t), c = gradient * t;
  const Mat3 axes = frame_of(a, unit(c - dot(c, a) * a));
  return {axes, turn_about(unit(variant.n), to_cubic * axes * transpose(frame_of(variant.e, t)))};
}

}  // namespace

SiteOrientation orientation_of(const LocalCrystal &crystal, const Mat3 &to_cubic,
                               const VariantStencil &stencil, Product product)
{
  const Mat3 gradient = crystal.gradient();
  if (!(determinant(gradient) > 0.0)) return {};
  const int variant = crystal.state.variant();
  if (product == Product::b19prime && crystal.state.phase() == Phase::alpha)
    return monoclinic_orientation(gradient, to_cubic, stencil.variants[plane_of(product, variant)],
                                  shear_of(variant));
  const Mat3 rotation = nearest_rotation(gradient);
  if (crystal.state.phase() == Phase::beta) return {rotation};

  // Each is a principal axis of the stretch, so the rotation alone carries it.
  const auto with_axes = [&](const Vec3 &a, const Vec3 &c) { return rotation * frame_of(a, c); };
  const int k = variant - 1;
  if (crystal.state.phase() == Phase::fcc)
    return {with_axes(unit(identity()[(k + 1) % 3] + identity()[(k + 2) % 3]), identity()[k])};
  if (crystal.state.phase() == Phase::omega) {
    const Vec3 &c = stencil.omega[k].direction;
    return {with_axes(unit(cross(c, identity()[2])), c)};
  }
  const Vec3 c = unit(stencil.variants[k].n);
  return {with_axes(stencil.variants[k].e, c), turn_about(c, to_cubic * rotation)};
}

}  // namespace martensite
