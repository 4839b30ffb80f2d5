// SPDX-License-Identifier: GPL-2.0-or-later
// pair_style meam/spline/kk. It always uses a full list. With newton off, it returns the forces on
// ghosts to their owners itself, which is cheaper than evaluating the ghosts' centres. A GPU
// gives each centre a thread. A CPU's threads run the vector kernels of /opt and /mixed.

#include "host/instruction_choice.h"
#include "pair/vector_threads.h"
#include "pair_meam_spline/pair_meam_spline_base.h"
#include "pair_meam_spline/spline_kernel.h"
#include "pair_meam_spline/spline_kernels_kokkos.h"

#include "comm.h"
#include "force.h"
#include "neigh_request.h"
#include "neighbor.h"
#include "update.h"

#include <algorithm>
#include <optional>

namespace martensite {

template <class Device>
class PairMEAMSplineKokkos : public PairMEAMSplineBase, public LAMMPS_NS::KokkosBase {
 public:
  explicit PairMEAMSplineKokkos(LAMMPS *lmp) : PairMEAMSplineBase(lmp)
  {
    kokkosable = 1;
    execution_space = space_of<Device>;
    datamask_read = X_MASK | F_MASK | TYPE_MASK | ENERGY_MASK | VIRIAL_MASK;
    datamask_modify = F_MASK | ENERGY_MASK | VIRIAL_MASK;
    comm_reverse = comm_reverse_off = PerAtom::width;
    reverse_comm_device = 1;
    if constexpr (is_cpu<Device>)
      if (!wants_gpu_kernels()) use_vector_kernels();
  }

  void coeff(int narg, char **arg) override
  {
    PairMEAMSplineBase::coeff(narg, arg);
    spline_rows = copied_to<Device>("martensite::meam::splines", potential.storage<Real>().rows);
    elements_on_device = copied_to<Device>("martensite::meam::elements", element_of_type);
  }

  void init_style() override
  {
    FastPair::init_style();
    constexpr bool on_device = std::is_same_v<Device, LMPDeviceType>;
    auto *request = neighbor->add_request(this, LAMMPS_NS::NeighConst::REQ_FULL);
    request->set_kokkos_device(on_device ? 1 : 0);
    request->set_kokkos_host(on_device ? 0 : 1);
  }

  void compute(int eflag, int vflag) override
  {
    require_initialized();
    ev_init(eflag, vflag);
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(lmp);
    atoms.sync(execution_space, datamask_read);

    const spline_kernels::Centres<Device> centres = current_centres();
    const Rows<double, 3> sums = vector_threads                 ? vector_forces(centres)
                                 : centres.tables.elements == 1 ? centre_forces<true>(centres)
                                                                : centre_forces<false>(centres);
    Kokkos::parallel_for("martensite::meam::add_forces", Range(0, collect_ghosts({sums.data, 3})),
                         spline_kernels::AddForces<Device>{atoms.k_f.view<Device>(), sums});
    atoms.modified(execution_space, datamask_modify);

    if (eflag_atom != 0 || vflag_atom != 0) tally_per_atom(centres);
  }

  int pack_reverse_comm_kokkos(int count, int first, MessageBuffer &buffer) override
  {
    Kokkos::parallel_for(
        "martensite::meam::pack_ghosts", Range(0, count * in_transit.width),
        PackGhostRows{in_transit, buffer.view<Device>().data(), static_cast<std::size_t>(first)});
    return count * in_transit.width;
  }

  void unpack_reverse_comm_kokkos(int count, DAT::tdual_int_1d owners,
                                  MessageBuffer &buffer) override
  {
    Kokkos::parallel_for(
        "martensite::meam::add_ghosts", Range(0, count * in_transit.width),
        AddGhostRows{in_transit, buffer.view<Device>().data(), owners.view<Device>().data()});
  }

  // When LAMMPS communicates from the host, only the message goes there.
  int pack_reverse_comm(int count, int first, double *buffer) override
  {
    MessageBuffer message = new_message(count);
    const int size = pack_reverse_comm_kokkos(count, first, message);
    Kokkos::deep_copy(HostSpan<double>(buffer, size), message.view<Device>());
    return size;
  }

  void unpack_reverse_comm(int count, int *list, double *buffer) override
  {
    MessageBuffer message = new_message(count);
    const DAT::tdual_int_1d owners("martensite::meam::owners", count);
    Kokkos::deep_copy(message.view<Device>(), HostSpan<double>(buffer, message.extent(0)));
    Kokkos::deep_copy(owners.view<Device>(), HostSpan<int>(list, count));
    unpack_reverse_comm_kokkos(count, owners, message);
  }

 private:
  using Range = Kokkos::RangePolicy<Device>;
  using Real = spline_kernels::Real;
  using PerAtom = spline_kernels::PerAtom<Device>;

  [[nodiscard]] MessageBuffer new_message(std::size_t rows) const
  {
    return {"martensite::meam::message", rows * in_transit.width};
  }

  [[nodiscard]] int all_atoms() const { return atom->nlocal + atom->nghost; }

  [[nodiscard]] spline_kernels::Centres<Device> current_centres() const
  {
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(lmp);
    const auto &neighbors = *static_cast<LAMMPS_NS::NeighListKokkos<Device> *>(list);
    SplineTables<Real> tables = potential.tables<Real>();
    tables.rows = spline_rows.data();
    return {tables,
            atoms.k_x.view<Device>(),
            atoms.k_type.view<Device>(),
            neighbors.d_ilist,
            neighbors.d_numneigh,
            neighbors.d_neighbors,
            elements_on_device.data(),
            list->inum,
            static_cast<int>(neighbors.d_neighbors.extent(1))};
  }

  void use_vector_kernels()
  {
    const int threads = Device().concurrency();
    const InstructionSet set = choose_instruction_set(lmp);
    const SplineKernel kernel =
        spline_kernel(set, std::is_same_v<Real, float> ? Precision::mixed : Precision::full);
    vector_threads.emplace(
        set,
        [this, kernel](const PackedAtoms &atoms, CentreLists &lists) {
          return kernel(atoms, lists, potential);
        },
        threads,
        [threads](const std::function<void(int)> &work) {
          Kokkos::parallel_for("martensite::meam::vectors", Range(0, threads),
                               [&work](int share) { work(share); });
          Device().fence("martensite::meam::vectors");
        });
  }

  Rows<double, 3> vector_forces(const spline_kernels::Centres<Device> &centres)
  {
    make_room(vector_sums, "martensite::meam::forces", std::size_t{3} * all_atoms());
    const ListedAtoms<Real> listed{
        {centres.x.data(), centres.x.stride(0), centres.x.stride(1)},
        centres.type.data(),
        centres.element_of_type,
        all_atoms(),
        centres.atoms.data(),
        centres.counts.data(),
        {centres.neighbors.data(), centres.neighbors.stride(0), centres.neighbors.stride(1)},
        centres.centre_count,
        NEIGHMASK};
    const CentreTotals totals = vector_threads->evaluate(listed, cutoff(), {vector_sums.data()});
    tally_totals(totals.energy, totals.virial.data());
    return {vector_sums.data()};
  }

  template <bool OneElement>
  Rows<double, 3> centre_forces(const spline_kernels::Centres<Device> &centres)
  {
    const auto forces = force_sums.begin("martensite::meam::forces", all_atoms());
    if (eflag_global == 0 && vflag_global == 0 && update->setupflag == 0) {
      Kokkos::parallel_for("martensite::meam::forces", centres.policy(),
                           spline_kernels::Forces<Device, OneElement, false>{centres, forces});
      return force_sums.finish();
    }
    double sums[spline_kernels::centre_totals] = {};
    make_room(totals_by_centre, "martensite::meam::totals", std::size(sums) * centres.centre_count);
    Kokkos::parallel_for(
        "martensite::meam::forces_and_totals", centres.policy(),
        spline_kernels::Forces<Device, OneElement, true>{centres, forces, totals_by_centre.data()});
    Kokkos::parallel_reduce(
        "martensite::meam::sum_totals", Range(0, centres.centre_count),
        spline_kernels::SumTotals{totals_by_centre.data(), centres.centre_count},
        HostSpan<double>(sums, std::size(sums)));
    Device().fence("martensite::meam::sum_totals");
    tally_totals(sums[6], sums);
    return force_sums.finish();
  }

  /// Returns the number of atoms whose rows LAMMPS expects.
  int collect_ghosts(const GhostRows &rows)
  {
    if (force->newton_pair != 0) return all_atoms();
    in_transit = rows;
    comm->reverse_comm(this, rows.width);
    return atom->nlocal;
  }

  /// Whoever asks for per-atom output reads it on the host.
  void tally_per_atom(const spline_kernels::Centres<Device> &centres)
  {
    Kokkos::parallel_for("martensite::meam::per_atom", centres.policy(),
                         PerAtom{centres,
                                 per_atom_sums.begin("martensite::meam::per_atom", all_atoms()),
                                 vflag_atom != 0});
    double *const sums = per_atom_sums.finish().data;
    const int count = collect_ghosts({sums, PerAtom::width});

    std::vector<double> values(static_cast<std::size_t>(count) * PerAtom::width);
    Kokkos::deep_copy(HostSpan<double>(values.data(), values.size()),
                      Kokkos::View<double *, Device, Kokkos::MemoryUnmanaged>(sums, values.size()));
    const Rows<double, PerAtom::width> rows{values.data()};
    for (int i = 0; i < count; ++i) {
      if (eflag_atom != 0) eatom[i] += rows(i, 6);
      if (vflag_atom != 0)
        for (int k = 0; k < 6; ++k) vatom[i][k] += rows(i, k);
    }
  }

  Kokkos::View<Real *, Device> spline_rows;
  Kokkos::View<int *, Device> elements_on_device;
  std::optional<VectorThreads> vector_threads;
  Kokkos::View<double *, Device> vector_sums, totals_by_centre;
  GhostSums<Device, 3> force_sums;
  GhostSums<Device, PerAtom::width> per_atom_sums;
  GhostRows in_transit;
};

template <Space space> LAMMPS_NS::Pair *new_meam_spline_kokkos(LAMMPS *lmp)
{
  require_kokkos(lmp);
  return new PairMEAMSplineKokkos<DeviceFor<space>>(lmp);
}

template LAMMPS_NS::Pair *new_meam_spline_kokkos<Space::device>(LAMMPS *);
template LAMMPS_NS::Pair *new_meam_spline_kokkos<Space::host>(LAMMPS *);

}  // namespace martensite
