// SPDX-License-Identifier: GPL-2.0-or-later
// compute bcc/hcp/variant/kk: the table of sites, the fits and the counts, on the device.

#include "compute_bcc_hcp_variant/compute_bcc_hcp_variant.h"
#include "compute_bcc_hcp_variant/rendezvous.h"
#include "host/kokkos/atom_store_kokkos.h"

#include "comm.h"

namespace martensite {

namespace variant_kernels {

template <class Device> struct Gather {
  VariantAnalysis analysis;
  PositionView<Device> x;

  KOKKOS_FUNCTION void operator()(int i) const
  {
    analysis.table.occupants[i] = analysis.occupant(i, load_row(x, i));
  }
};

struct Insert {
  VariantAnalysis analysis;
  int owned;

  KOKKOS_FUNCTION void operator()(int i) const
  {
    if (i < owned && !analysis.has_site(i)) return;
    analysis.table.insert(i, [](int &slot, int index) {
      return Kokkos::atomic_compare_exchange(&slot, int{SiteTable::empty}, index) ==
             SiteTable::empty;
    });
  }
};

struct FindMissing {
  VariantAnalysis analysis;
  std::uint64_t *missing;

  KOKKOS_FUNCTION void operator()(int i, int &edge_atoms) const
  {
    missing[i] = analysis.missing_neighbors(i);
    if (missing[i] != 0) ++edge_atoms;
  }
};

struct CollectEdge {
  const Occupant *occupants;
  const std::uint64_t *missing;
  EdgeAtom *edge;

  KOKKOS_FUNCTION void operator()(int i, int &place, bool is_final) const
  {
    if (missing[i] == 0) return;
    if (is_final) edge[place] = {occupants[i], missing[i]};
    ++place;
  }
};

template <class Device> struct Fit {
  using value_type = bigint[];

  VariantAnalysis analysis;
  typename Views<Device>::t_int_1d mask;
  int group_bit;
  Mat3 to_cubic;
  Rows<double, variant_columns> columns;
  int value_count = label_count;

  KOKKOS_FUNCTION void operator()(int i, value_type counts) const
  {
    analysis.label(i, (mask(i) & group_bit) != 0, to_cubic, columns, counts);
  }
};

}  // namespace variant_kernels

template <class Device> class ComputeBCCHCPVariantKokkos : public ComputeBCCHCPVariant {
 public:
  ComputeBCCHCPVariantKokkos(LAMMPS *lmp, int narg, char **arg) :
      ComputeBCCHCPVariant(lmp, narg, arg)
  {
    kokkosable = 1;
    execution_space = space_of<Device>;
    datamask_read = datamask_modify = EMPTY_MASK;
  }

 protected:
  LabelCounts label_atoms(const Rows<double, variant_columns> &columns) override
  {
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(lmp);
    atoms.sync(space_of<Device>, X_MASK | MASK_MASK);
    VariantAnalysis analysis = begin_analysis();
    analysis.sites = static_cast<AtomStoreKokkos &>(site_store()).rows_on<Device>(false);

    fill_table(analysis, {});
    if (comm->nprocs > 1)
      fill_table(analysis, fetch_neighbors(edge_atoms(analysis), analysis.keys, world));

    // Only a caller that asks for the columns makes them travel to the host.
    constexpr bool shares_memory =
        Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible;
    const std::size_t values = std::size_t{variant_columns} * atoms.nlocal;
    const bool staged = columns.data != nullptr && !shares_memory;
    if (staged) make_room(staged_columns, "martensite::variant::columns", values);

    LabelCounts counts{};
    Kokkos::parallel_reduce(
        "martensite::variant::fit", Range(0, atoms.nlocal),
        variant_kernels::Fit<Device>{analysis,
                                     atoms.k_mask.view<Device>(),
                                     groupbit,
                                     reference.to_cubic,
                                     {staged ? staged_columns.data() : columns.data}},
        HostSpan<bigint>(counts.data(), counts.size()));
    Device().fence("martensite::variant::counts");
    if (staged)
      Kokkos::deep_copy(HostSpan<double>(columns.data, values), part_of(staged_columns, 0, values));
    return counts;
  }

 private:
  using Range = Kokkos::RangePolicy<Device>;
  template <class T> using Array = Kokkos::View<T *, Device>;

  template <class T>
  static auto part_of(const Array<T> &array, std::size_t first, std::size_t count)
  {
    return Kokkos::subview(array, std::make_pair(first, first + count));
  }

  void fill_table(VariantAnalysis &analysis, const std::vector<Occupant> &fetched)
  {
    const int owned = atom->nlocal, count = owned + static_cast<int>(fetched.size());
    const unsigned bits = SiteTable::bits_for(count);
    make_room(occupants, "martensite::variant::occupants", count);
    make_room(slots, "martensite::variant::slots", std::size_t{1} << bits);
    analysis.table = {occupants.data(), slots.data(), bits};
    table_bytes = occupants.size() * sizeof(Occupant) + slots.size() * sizeof(int);

    Kokkos::parallel_for(
        "martensite::variant::gather", Range(0, owned),
        variant_kernels::Gather<Device>{analysis, kokkos_atoms(lmp).k_x.template view<Device>()});
    if (!fetched.empty())
      Kokkos::deep_copy(part_of(occupants, owned, fetched.size()),
                        HostSpan<const Occupant>(fetched.data(), fetched.size()));
    Kokkos::deep_copy(slots, int{SiteTable::empty});
    Kokkos::parallel_for("martensite::variant::insert", Range(0, count),
                         variant_kernels::Insert{analysis, owned});
  }

  /// The surface of this rank's atoms: a message, like the ghosts of a force call.
  std::vector<EdgeAtom> edge_atoms(const VariantAnalysis &analysis)
  {
    const Range owned(0, atom->nlocal);
    int count = 0;
    make_room(missing, "martensite::variant::missing", atom->nlocal);
    Kokkos::parallel_reduce("martensite::variant::find_missing", owned,
                            variant_kernels::FindMissing{analysis, missing.data()}, count);
    make_room(edge, "martensite::variant::edge", count);
    Kokkos::parallel_scan(
        "martensite::variant::collect_edge", owned,
        variant_kernels::CollectEdge{occupants.data(), missing.data(), edge.data()});

    std::vector<EdgeAtom> on_host(count);
    Kokkos::deep_copy(HostSpan<EdgeAtom>(on_host.data(), count), part_of(edge, 0, count));
    return on_host;
  }

  Array<Occupant> occupants;
  Array<int> slots;
  Array<std::uint64_t> missing;
  Array<EdgeAtom> edge;
  Array<double> staged_columns;
};

template <Space space>
LAMMPS_NS::Compute *new_bcc_hcp_variant_kokkos(LAMMPS *lmp, int narg, char **arg)
{
  require_kokkos(lmp);
  return new ComputeBCCHCPVariantKokkos<DeviceFor<space>>(lmp, narg, arg);
}

template LAMMPS_NS::Compute *new_bcc_hcp_variant_kokkos<Space::device>(LAMMPS *, int, char **);
template LAMMPS_NS::Compute *new_bcc_hcp_variant_kokkos<Space::host>(LAMMPS *, int, char **);

}  // namespace martensite
