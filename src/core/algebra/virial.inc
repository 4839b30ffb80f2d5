// SPDX-License-Identifier: GPL-2.0-or-later
// A sum of separations times forces. Included in a namespace, after core/algebra/triple.inc.

template <class Real> struct Virial {
  Real xx, yy, zz, xy, xz, yz;

  MARTENSITE_INLINE void add(const Triple<Real> &separation, const Triple<Real> &force)
  {
    xx = xx + separation.x * force.x;
    yy = yy + separation.y * force.y;
    zz = zz + separation.z * force.z;
    xy = xy + separation.x * force.y;
    xz = xz + separation.x * force.z;
    yz = yz + separation.y * force.z;
  }
};
