// SPDX-License-Identifier: GPL-2.0-or-later
// What the fixes do for one atom when they survey their group, and when damp auto measures its
// stiffness by small displacements.
#pragma once

#include "core/dynamics/atom_step.h"

namespace martensite {

/// What a pass finds over the atoms. No term is negative where the largest is taken.
struct PassSums {
  MARTENSITE_INLINE void add(const PassSums &other)
  {
    for (int k = 0; k < 3; ++k) sum[k] += other.sum[k];
    for (int k = 0; k < 2; ++k) raise(k, other.largest[k]);
  }
  MARTENSITE_INLINE void raise(int k, double value)
  {
    if (value > largest[k]) largest[k] = value;
  }

  double sum[3] = {0.0, 0.0, 0.0}, largest[2] = {0.0, 0.0};
};

/// The two vector fields v that a measurement multiplies by the Hessian. A probe displaces the
/// atoms along M^1/2 v, where M is the mobility.
enum ProbeField : int { random_field, lasting_field };

struct ProbedAtom {
  Vec3 position, force;  ///< as they were
  Vec3 force_at_rest;
  Vec3 fields[2];
};

struct GroupPass {
  enum Kind : std::uint8_t {
    /// Sums: the atoms, and their frictions in two parts. Largest: the mobility.
    survey,
    /// Saves the atoms and makes the fields. For each field, the sum is that of v^2, and the
    /// largest that of M v^2.
    begin,
    note_rest,
    /// By `factor` along the field `from`.
    displace,
    /// The field `to` becomes `factor` times M^1/2 times the loss of force. Sum 0 and largest 0 are
    /// as in `begin`, and sum 1 is its product with `from`.
    respond,
    /// Puts the atoms back, and saves the fields' sum, with these weights, as the lasting mode.
    restore
  };

  Kind kind = survey;
  ProbeField from = random_field, to = random_field;
  double factor = 0.0;
  double weights[2] = {0.0, 0.0};
};

/// The memory of `atoms` is the lasting mode. A survey needs neither that nor `probed`.
template <class Atoms>
MARTENSITE_INLINE void pass_over_atom(const GroupPass &pass, const AtomStep &s, const Atoms &atoms,
                                      ProbedAtom *probed, int i, PassSums &sums)
{
  const bool is_in_group = (atoms.mask(i) & s.group_bit) != 0;
  const double mobility = is_in_group ? mobility_of(s, atoms, i) : 0.0;
  if (pass.kind == GroupPass::survey) {
    if (!is_in_group) return;
    // Doubles add floats of like size exactly, so the order of the atoms does not show in the sum.
    const double friction = 1.0 / mobility, rounded = static_cast<float>(friction);
    sums.sum[0] += 1.0;
    sums.sum[1] += rounded;
    sums.sum[2] += static_cast<float>(friction - rounded);
    sums.raise(0, mobility);
    return;
  }

  ProbedAtom &atom = probed[i];
  const Vec3 root = sqrt(mobility) * s.root_metric;
  const auto set_field = [&](int field, const Vec3 &v, int place) {
    const Vec3 displacement = elementwise(root, v);
    atom.fields[field] = v;
    sums.sum[place] += dot(v, v);
    sums.raise(place, dot(displacement, displacement));
  };
  switch (pass.kind) {
    case GroupPass::begin: {
      atom.position = load_row(atoms.x, i);
      atom.force = load_row(atoms.f, i);
      Vec3 is_free;
      for (int k = 0; k < 3; ++k) is_free[k] = root[k] > 0.0 ? 1.0 : 0.0;
      const Vec3 normal = normal_vector(s.seed, Stream::probe, s.step, atoms.tag(i));
      set_field(random_field, elementwise(is_free, normal), random_field);
      set_field(lasting_field, elementwise(is_free, load_row(atoms.memory, i)), lasting_field);
      break;
    }
    case GroupPass::note_rest: atom.force_at_rest = load_row(atoms.f, i); break;
    case GroupPass::displace:
      store_row(atoms.x, i,
                atom.position + pass.factor * elementwise(root, atom.fields[pass.from]));
      break;
    case GroupPass::respond: {
      const Vec3 v = pass.factor * elementwise(root, atom.force_at_rest - load_row(atoms.f, i));
      sums.sum[1] += dot(atom.fields[pass.from], v);
      set_field(pass.to, v, 0);
      break;
    }
    default:
      store_row(atoms.x, i, atom.position);
      store_row(atoms.f, i, atom.force);
      store_row(atoms.memory, i,
                pass.weights[0] * atom.fields[0] + pass.weights[1] * atom.fields[1]);
  }
}

}  // namespace martensite
