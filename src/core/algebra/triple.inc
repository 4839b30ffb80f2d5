// SPDX-License-Identifier: GPL-2.0-or-later
// A vector of three Reals, for formulas that are written once for numbers and for vector lanes.
//
// A Real is a double or a float, or a vector that holds one atom in each lane. A vector instruction
// set needs its own copy of such templates, compiled for it. So an .inc file has no include guard,
// and is included inside a namespace. core/algebra/triple.h has the copy for plain numbers.
//
// Local structs of Reals are not const in such code: GCC keeps a const one in memory, which costs
// up to a quarter of the time.

template <class Real> struct Triple {
  Real x, y, z;
};

template <class Real> MARTENSITE_INLINE Real inner(const Triple<Real> &a, const Triple<Real> &b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real>
MARTENSITE_INLINE Triple<Real> cross(const Triple<Real> &a, const Triple<Real> &b)
{
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

template <class Real>
MARTENSITE_INLINE Triple<Real> plus(const Triple<Real> &a, const Triple<Real> &b)
{
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Real>
MARTENSITE_INLINE Triple<Real> minus(const Triple<Real> &a, const Triple<Real> &b)
{
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class Real> MARTENSITE_INLINE Triple<Real> scaled(Real s, const Triple<Real> &a)
{
  return {s * a.x, s * a.y, s * a.z};
}

/// a + s b
template <class Real>
MARTENSITE_INLINE Triple<Real> plus_scaled(const Triple<Real> &a, Real s, const Triple<Real> &b)
{
  return {a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}
