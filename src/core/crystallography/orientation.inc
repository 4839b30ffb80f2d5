// SPDX-License-Identifier: GPL-2.0-or-later
// Rotations as unit quaternions of Reals. Included in a namespace, after core/algebra/triple.inc.

/// An orientation turns a crystal's axes into the box's.
template <class Real> struct Quat {
  Real w, x, y, z;
};

/// The cosine of half the angle between them, up to its sign.
template <class Real> MARTENSITE_INLINE Real inner(const Quat<Real> &a, const Quat<Real> &b)
{
  return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class Real> MARTENSITE_INLINE Quat<Real> scaled(Real s, const Quat<Real> &a)
{
  return {s * a.w, s * a.x, s * a.y, s * a.z};
}

/// The rotation b, and then a.
template <class Real> MARTENSITE_INLINE Quat<Real> product(const Quat<Real> &a, const Quat<Real> &b)
{
  return {
      a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z, a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
      a.w * b.y + a.y * b.w + a.z * b.x - a.x * b.z, a.w * b.z + a.z * b.w + a.x * b.y - a.y * b.x};
}

/// Three directions at right angles, in the box.
template <class Real> struct Axes {
  Triple<Real> x, y, z;

  /// The components of a vector along them.
  [[nodiscard]] MARTENSITE_INLINE Triple<Real> resolve(const Triple<Real> &v) const
  {
    return {inner(x, v), inner(y, v), inner(z, v)};
  }
};

/// The crystal's axes, each as long as `length`.
template <class Real> MARTENSITE_INLINE Axes<Real> axes_of(const Quat<Real> &q, Real length)
{
  Quat<Real> twice = scaled(length + length, q);
  const Real xx = twice.x * q.x, yy = twice.y * q.y, zz = twice.z * q.z;
  const Real xy = twice.x * q.y, xz = twice.x * q.z, yz = twice.y * q.z;
  const Real wx = twice.w * q.x, wy = twice.w * q.y, wz = twice.w * q.z;
  return {{length - yy - zz, xy + wz, xz - wy},
          {xy - wz, length - xx - zz, yz + wx},
          {xz + wy, yz - wx, length - xx - yy}};
}
