// SPDX-License-Identifier: GPL-2.0-or-later
// The kernels of meam/spline/kk: one thread for each site.
#pragma once

#include "core/meam_spline/spline_scalar.h"
#include "pair_meam_spline/ghost_sums_kokkos.h"

#include "neigh_list_kokkos.h"

namespace martensite::spline_kernels {

/// That of LAMMPS's positions, which KOKKOS_PREC chooses. Sums over sites are always doubles.
using Real = PositionView<LMPDeviceType>::value_type;

/// A site's work arrays are in its team's scratch memory, interleaved with those of the other
/// sites. So they are not a thread's private memory, and neighbouring threads read neighbouring
/// words.
template <class Device> struct Sites {
  using Policy = Kokkos::TeamPolicy<Device>;
  using Team = typename Policy::member_type;
  static constexpr int team_size = is_cpu<Device> ? 1 : 64;

  SplineTables<Real> tables;
  PositionView<Device> x;
  typename Views<Device>::t_int_1d type, atoms, counts;
  typename Views<Device>::t_neighbors_2d neighbors;
  const int *element_of_type;
  int site_count, most_neighbors;

  MARTENSITE_INLINE std::size_t slots() const
  {
    return static_cast<std::size_t>(most_neighbors) * team_size;
  }

  [[nodiscard]] Policy policy() const
  {
    const std::size_t bytes = slots() * (meam_spline::fields * sizeof(Real) + sizeof(int));
    return Policy((site_count + team_size - 1) / team_size, team_size)
        .set_scratch_size(1, Kokkos::PerTeam(bytes + 2 * sizeof(double)));
  }

  MARTENSITE_INLINE static int site_of(const Team &team)
  {
    return team.league_rank() * team_size + team.team_rank();
  }

  /// Calls work(atom, site) for this thread's site, if it has one.
  template <class Atoms, class Work>
  MARTENSITE_INLINE void with_site(const Team &team, const Atoms &view, const Work &work) const
  {
    const auto &scratch = team.team_scratch(1);
    auto *fields = static_cast<Real *>(
        scratch.get_shmem_aligned(slots() * meam_spline::fields * sizeof(Real), sizeof(double)));
    auto *indices = static_cast<int *>(scratch.get_shmem(slots() * sizeof(int)));
    const int s = site_of(team);
    if (s >= site_count) return;

    const int i = atoms(s);
    ScalarSite<Real, Atoms, team_size> site(
        view, tables, i, counts(i), [&](int c) { return neighbors(i, c) & NEIGHMASK; },
        indices + team.team_rank(), fields + team.team_rank());
    work(i, site);
  }
};

/// The Atoms of ScalarSite. `Sums` is a scatter view's access, or nothing if forces are not wanted.
template <class Device, bool OneElement, class Sums> struct AtomsView {
  const PositionView<Device> &x;
  const Sites<Device> &sites;
  const Sums &sums;

  MARTENSITE_INLINE int element(int i) const
  {
    return OneElement ? 0 : sites.element_of_type[sites.type(i)];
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

/// A site's virial and energy. They are summed by a kernel of their own: a reduction over teams
/// gives wrong sums with SYCL on a CPU, in LAMMPS's own styles too.
constexpr int site_totals = 7;

template <class Device, bool OneElement, bool WithTotals> struct Forces {
  Sites<Device> sites;
  typename GhostSums<Device, 3>::Scatter forces;
  /// Number k of site s is at k * site_count + s.
  double *totals = nullptr;

  KOKKOS_FUNCTION void operator()(const typename Sites<Device>::Team &team) const
  {
    const auto sums = forces.access();
    const AtomsView<Device, OneElement, std::decay_t<decltype(sums)>> atoms{sites.x, sites, sums};
    sites.with_site(team, atoms, [&](int i, auto &site) {
      const auto result =
          meam_spline::Evaluator<ScalarLanes<Real>, OneElement>({}, sites.tables)(site);
      atoms.add_force(i, result.force);
      if constexpr (WithTotals) {
        const auto at = [&](int k) -> double & {
          return totals[static_cast<std::ptrdiff_t>(k) * sites.site_count +
                        Sites<Device>::site_of(team)];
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
  int site_count;
  int value_count = site_totals;

  KOKKOS_FUNCTION void operator()(int s, value_type sums) const
  {
    for (int k = 0; k < site_totals; ++k)
      sums[k] += totals[static_cast<std::ptrdiff_t>(k) * site_count + s];
  }
};

/// Columns 0-5: the virial. Column 6: the energy.
template <class Device> struct PerAtom {
  static constexpr int width = 7;

  Sites<Device> sites;
  typename GhostSums<Device, width>::Scatter output;
  bool with_virial;

  KOKKOS_FUNCTION void operator()(const typename Sites<Device>::Team &team) const
  {
    const auto sums = output.access();
    const std::nullptr_t no_forces{};
    const AtomsView<Device, false, std::nullptr_t> atoms{sites.x, sites, no_forces};
    sites.with_site(team, atoms, [&](int i, auto &site) {
      const meam_spline::Evaluator<ScalarLanes<Real>, false> evaluate({}, sites.tables);
      const auto result = evaluate(site);
      sums(i, 6) += result.energy;
      if (!with_virial) return;
      share_virial(evaluate, sites.tables, site, i, result,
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
