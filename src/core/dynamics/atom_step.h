// SPDX-License-Identifier: GPL-2.0-or-later
// One stage of overdamped Langevin dynamics for one atom.
#pragma once

#include "core/algebra/linear.h"
#include "core/dynamics/noise.h"
#include "core/dynamics/scheme.h"
#include "core/dynamics/stability.h"

#include <cstdint>

namespace martensite {

/// How the box moves in a stage. LAMMPS holds x = G X, with X in the reference box.
struct BoxMotion {
  bool deforms = false;  ///< if not, G is 1 and the rest is unused
  Mat3 pull_back;        ///< G^T before the stage: from forces on x to forces on X
  Mat3 push_forward;     ///< G after the stage
  Mat3 strain;           ///< G(after) G(before)^-1 - 1
  Vec3 centre;           ///< the point that stays put

  MARTENSITE_INLINE Vec3 carried(const Vec3 &x) const { return x + strain * (x - centre); }
};

/// What is the same for all atoms in a stage.
struct AtomStep {
  Scheme scheme = Scheme::heun;
  Stage stage = Stage::first;
  std::uint32_t seed = 0;
  std::int64_t step = 0;  ///< the step that is being made
  int group_bit = 0;
  bool per_atom_mass = false;
  double thermal_energy = 0.0;
  double length = 0.0;  ///< damp times the timestep
  Vec3 metric;          ///< a factor on the mobility along each axis; 0 for z in 2d
  Vec3 root_metric;     ///< its square root
  BoxMotion box;
  DriftLimits limits;
};

/// The per-atom data, as plain arrays or as Kokkos views.
template <class Positions, class Forces, class Tags, class Integers, class Masses>
struct AtomArrays {
  Positions x;
  Forces f;
  Tags tag;
  Integers type, mask;
  Masses rmass;
  /// By type: the mobility for a damp of 1, times the mass if masses are per atom.
  Column<const double> mobility;
  /// Columns 0-2: Heun's first drift, or lm's last noise. Column 3: the step that wrote them.
  StoredRows memory;
};

/// The mark of a memory row. It is never 0, which is what a new atom's row holds.
MARTENSITE_INLINE double written_at(std::int64_t step)
{
  return static_cast<double>(step + 1);
}

template <class Atoms>
MARTENSITE_INLINE Vec3 atom_noise(const AtomStep &s, const Atoms &atoms, int i, const Vec3 &current)
{
  if (s.scheme != Scheme::lm) return current;

  // Remembering the last draw only saves time: it can always be made again.
  const Vec3 previous = atoms.memory(i, 3) == written_at(s.step - 1)
                            ? load_row(atoms.memory, i)
                            : normal_vector(s.seed, Stream::atom, s.step - 1, atoms.tag(i));
  store_row(atoms.memory, i, current);
  atoms.memory(i, 3) = written_at(s.step);
  return averaged_noise(previous, current);
}

/// For a damp of 1.
template <class Atoms>
MARTENSITE_INLINE double mobility_of(const AtomStep &s, const Atoms &atoms, int i)
{
  const double mobility = atoms.mobility(atoms.type(i));
  return s.per_atom_mass ? mobility / atoms.rmass(i) : mobility;
}

template <class Atoms>
MARTENSITE_INLINE double reduced_step_of(const AtomStep &s, const Atoms &atoms, int i)
{
  return s.length * mobility_of(s, atoms, i);
}

template <class Atoms> MARTENSITE_INLINE Vec3 drift_of(const AtomStep &s, const Atoms &atoms, int i)
{
  Vec3 force = load_row(atoms.f, i);
  if (s.box.deforms) force = s.box.pull_back * force;
  return reduced_step_of(s, atoms, i) * elementwise(s.metric, force);
}

/// Moves atom i. Returns the score of its drift (see DriftLimits). `drawn` is its normal_vector of
/// this step, or null to have it drawn here. A fatal drift is not made, so that the forces can
/// still be evaluated before anyone has seen the score.
template <class Atoms>
MARTENSITE_INLINE double move_atom(const AtomStep &s, const Atoms &atoms, int i,
                                   const Vec3 *drawn = nullptr)
{
  if (s.stage == Stage::trial) {
    const Vec3 drift = (atoms.mask(i) & s.group_bit) != 0 ? drift_of(s, atoms, i) : Vec3{};
    return s.limits.score(dot(drift, drift));
  }
  Vec3 x = load_row(atoms.x, i);
  if (s.box.deforms) x = s.box.carried(x);

  // A dynamic group may change between the stages, so the corrector goes by the predictor's marks.
  const bool moves = s.stage == Stage::first ? (atoms.mask(i) & s.group_bit) != 0
                                             : atoms.memory(i, 3) == written_at(s.step);
  double score = 0.0;
  if (moves) {
    const double h = reduced_step_of(s, atoms, i);
    const Vec3 drift = drift_of(s, atoms, i);
    score = s.limits.score(dot(drift, drift));

    Vec3 increment;
    if (s.stage == Stage::corrector) {
      increment = corrector_increment(load_row(atoms.memory, i), drift);
    } else {
      const Vec3 current =
          drawn != nullptr ? *drawn : normal_vector(s.seed, Stream::atom, s.step, atoms.tag(i));
      const Vec3 noise = elementwise(s.root_metric, atom_noise(s, atoms, i, current));
      increment = first_increment(drift, 2.0 * s.thermal_energy * h, noise);
      if (s.scheme == Scheme::heun) {
        store_row(atoms.memory, i, drift);
        atoms.memory(i, 3) = written_at(s.step);
      }
    }
    if (score < HUGE_VAL) x += s.box.deforms ? s.box.push_forward * increment : increment;
  }
  store_row(atoms.x, i, x);
  return score;
}

}  // namespace martensite
