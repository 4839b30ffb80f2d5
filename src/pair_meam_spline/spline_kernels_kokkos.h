// SPDX-License-Identifier: GPL-2.0-or-later
// The kernels of meam/spline/kk: one thread for each centre.
#pragma once

#include "core/meam_spline/spline_scalar.h"
#include "pair_meam_spline/ghost_sums_kokkos.h"

#include "neigh_list_kokkos.h"

namespace martensite::spline_kernels {

/// That of LAMMPS's positions, which KOKKOS_PREC chooses. Sums over centres are always doubles.
using Real = PositionView<LMPDeviceType>::value_type;

/// A centre's work arrays are in its team's scratch memory, interleaved with those of the other
/// centres. So they are not a thread's private memory, and neighbouring threads read neighbouring
/// words.
template <class Device> struct Centres {
  using Policy = Kokkos::TeamPolicy<Device>;
  using Team = typename Policy::member_type;
  static constexpr int team_size = is_cpu<Device> ? 1 : 64;

  SplineTables<Real> tables;
  PositionView<Device> x;
  typename Views<Device>::t_int_1d type, atoms, counts;
  typename Views<Device>::t_neighbors_2d neighbors;
  const int *element_of_type;
  int centre_count, most_neighbors;

  MARTENSITE_INLINE std::size_t slots() const
  {
    return static_cast<std::size_t>(most_neighbors) * team_size;
  }

  [[nodiscard]] Policy policy() const
  {
    const std::size_t bytes = slots() * (meam_spline::fields * sizeof(Real) + sizeof(int));
    return Policy((centre_count + team_size - 1) / team_size, team_size)
        .set_scratch_size(1, Kokkos::PerTeam(bytes + 2 * sizeof(double)));
  }

  MARTENSITE_INLINE static int centre_of(const Team &team)
  {
    return team.league_rank() * team_size + team.team_rank();
  }

  /// Calls work(atom, centre) for this thread's centre, if it has one.
  template <class Atoms, class Work>
  MARTENSITE_INLINE void with_centre(const Team &team, const Atoms &view, const Work &work) const
  {
    const auto &scratch = team.team_scratch(1);
    auto *fields = static_cast<Real *>(
        scratch.get_shmem_aligned(slots() * meam_spline::fields * sizeof(Real), sizeof(double)));
    auto *indices = static_cast<int *>(scratch.get_shmem(slots() * sizeof(int)));
    const int s = centre_of(team);
    if (s >= centre_count) return;

    const int i = atoms(s);
    ScalarCentre<Real, Atoms, team_size> centre(
        view, tables, i, counts(i), [&](int c) { return neighbors(i, c) & NEIGHMASK; },
        indices + team.team_rank(), fields + team.team_rank());
    work(i, centre);
  }
};

/// The Atoms of ScalarCentre. `Sums` is a scatter view's access, or nothing if forces are not
/// wanted.
template <class Device, bool OneElement, class Sums> struct AtomsView {
  const PositionView<Device> &x;
  const Centres<Device> &centres;
  const Sums &sums;

  MARTENSITE_INLINE int element(int i) const
  {
    return OneElement ? 0 : centres.element_of_type[centres.type(i)];
  }
  MARTENSITE_INLINE void add_force([[maybe_unused]] int i,
                                   [[maybe_unused]] const Triple<Real> &force) const
  {
    if constexpr (!std::is_same_v<Sums, std::nullptr_t>) {
      sums(i, 0) += force.x;
      sums(i, 1) += force.y;
      sums(i, 2) += force.z;
    }
  }
};

/// A centre's virial and energy. They are summed by a kernel of their own: a reduction over teams
/// gives wrong sums with SYCL on a CPU, in LAMMPS's own styles too.
constexpr int centre_totals = 7;

template <class Device, bool OneElement, bool WithTotals> struct Forces {
  Centres<Device> centres;
  typename GhostSums<Device, 3>::Scatter forces;
  /// Number k of centre s is at k * centre_count + s.
  double *totals = nullptr;

  KOKKOS_FUNCTION void operator()(const typename Centres<Device>::Team &team) const
  {
    const auto sums = forces.access();
    const AtomsView<Device, OneElement, std::decay_t<decltype(sums)>> atoms{centres.x, centres,
                                                                            sums};
    centres.with_centre(team, atoms, [&](int i, auto &centre) {
      const auto result =
          meam_spline::Evaluator<ScalarLanes<Real>, OneElement>({}, centres.tables)(centre);
      atoms.add_force(i, result.force);
      if constexpr (WithTotals) {
        const auto at = [&](int k) -> double & {
          return totals[static_cast<std::ptrdiff_t>(k) * centres.centre_count +
                        Centres<Device>::centre_of(team)];
        };
        each_component(result.pair_virial, 1.0, [&](int k, double value) { at(k) = value; });
        each_component(result.embedding_virial, 1.0, [&](int k, double value) { at(k) += value; });
        at(6) = result.energy;
      }
    });
  }
};

struct SumTotals {
  using value_type = double[];

  const double *totals;
  int centre_count;
  int value_count = centre_totals;

  KOKKOS_FUNCTION void operator()(int s, value_type sums) const
  {
    for (int k = 0; k < centre_totals; ++k)
      sums[k] += totals[static_cast<std::ptrdiff_t>(k) * centre_count + s];
  }
};

/// Columns 0-5: the virial. Column 6: the energy.
template <class Device> struct PerAtom {
  static constexpr int width = 7;

  Centres<Device> centres;
  typename GhostSums<Device, width>::Scatter output;
  bool with_virial;

  KOKKOS_FUNCTION void operator()(const typename Centres<Device>::Team &team) const
  {
    const auto sums = output.access();
    const std::nullptr_t no_forces{};
    const AtomsView<Device, false, std::nullptr_t> atoms{centres.x, centres, no_forces};
    centres.with_centre(team, atoms, [&](int i, auto &centre) {
      const meam_spline::Evaluator<ScalarLanes<Real>, false> evaluate({}, centres.tables);
      const auto result = evaluate(centre);
      sums(i, 6) += result.energy;
      if (!with_virial) return;
      share_virial(evaluate, centres.tables, centre, i, result,
                   [&](int atom, const meam_spline::Virial<Real> &part, double share) {
                     each_component(part, share, [&](int k, double v) { sums(atom, k) += v; });
                   });
    });
  }
};

template <class Device> struct AddForces {
  ForceView<Device> f;
  Rows<double, 3> sums;

  KOKKOS_FUNCTION void operator()(int i) const
  {
    for (int k = 0; k < 3; ++k) f(i, k) += sums(i, k);
  }
};

}  // namespace martensite::spline_kernels
