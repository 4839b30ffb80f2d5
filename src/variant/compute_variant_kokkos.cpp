// SPDX-License-Identifier: GPL-2.0-or-later
// The /kk forms of the variant computes: the table of sites, the fits and the counts, on the
// device.

#include "host/kokkos/atom_store_kokkos.h"
#include "reference/rendezvous.h"
#include "variant/compute_variant.h"

#include "comm.h"

#include <utility>

namespace martensite {

namespace variant_kernels {

template <class Device> struct Occupy {
  VariantAnalysis analysis;
  PositionView<Device> x;
  typename Views<Device>::t_int_1d mask;
  int group_bit;
  int *marks;

  KOKKOS_FUNCTION void operator()(int i, int &changed) const
  {
    if (analysis.occupy(i, load_row(x, i), (mask(i) & group_bit) != 0, marks)) ++changed;
  }
};

struct Insert {
  SiteTable table;

  KOKKOS_FUNCTION void operator()(int i) const
  {
    if (!table.occupants[i].key.is_site()) return;
    table.insert(i, [](int &slot, int index) {
      return Kokkos::atomic_compare_exchange(&slot, int{SiteTable::empty}, index) ==
             SiteTable::empty;
    });
  }
};

struct Link {
  VariantAnalysis analysis;

  KOKKOS_FUNCTION void operator()(int i) const { analysis.link(i); }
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

/// A CPU's thread keeps an atom's separations on its stack. On a GPU they are in `scratch`.
template <bool OnStack> struct Fit {
  using value_type = bigint[];

  VariantAnalysis analysis;
  Rows<double, variant_columns> columns;
  LocalCrystal *crystals;
  InterleavedPairs scratch{};  ///< that of atom `first`
  int first = 0;
  int value_count = tally_count;

  KOKKOS_FUNCTION void operator()(int i, value_type counts) const
  {
    if constexpr (OnStack) {
      LocalPairs pairs;
      analysis.label(i, pairs, columns, crystals, counts);
    } else {
      InterleavedPairs pairs{scratch.first + (i - first), scratch.stride};
      analysis.label(i, pairs, columns, crystals, counts);
    }
  }
};

}  // namespace variant_kernels

template <class Device> class ComputeVariantKokkos : public ComputeVariant {
 public:
  ComputeVariantKokkos(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg) :
      ComputeVariant(style, lmp, narg, arg),
      stencil_on_device(copied_to<Device>("martensite::variant::stencil", std::vector{stencil}))
  {
    kokkosable = 1;
    execution_space = space_of<Device>;
    datamask_read = datamask_modify = EMPTY_MASK;
  }

 protected:
  bool take_occupants(std::vector<int> &marks) override
  {
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(lmp);
    atoms.sync(space_of<Device>, X_MASK | MASK_MASK);
    grow_occupants(atoms.nlocal);
    make_room(marks_on_device, "martensite::variant::marks", marks.size());
    Kokkos::deep_copy(marks_on_device, 0);
    int changed = 0;
    Kokkos::parallel_reduce("martensite::variant::occupy", Range(0, atoms.nlocal),
                            variant_kernels::Occupy<Device>{
                                analysis_on_device(), atoms.k_x.view<Device>(),
                                atoms.k_mask.view<Device>(), groupbit, marks_on_device.data()},
                            changed);
    Kokkos::deep_copy(HostSpan<int>(marks.data(), marks.size()),
                      part_of(marks_on_device, 0, marks.size()));
    return changed > 0;
  }

  Tallies label_atoms() override
  {
    VariantAnalysis analysis = analysis_on_device();
    fill_table(analysis, {});
    if (comm->nprocs > 1)
      fill_table(analysis, fetch_neighbors(edge_atoms(analysis), grains, world));

    // Only a caller that asks for them makes the results travel to the host.
    make_room(columns_on_device, "martensite::variant::columns", column_values());
    make_room(crystals_on_device, "martensite::variant::crystals", atom->nlocal);
    work_bytes = occupants.size() * sizeof(Occupant) + slots.size() * sizeof(int) +
                 links.size() * sizeof(SiteLinks) + columns_on_device.size() * sizeof(double) +
                 crystals_on_device.size() * sizeof(LocalCrystal);
    if constexpr (is_cpu<Device>)
      if (!wants_gpu_kernels())
        return fit(variant_kernels::Fit<true>{analysis,
                                              {columns_on_device.data()},
                                              crystals_on_device.data()},
                   0, atom->nlocal);
    return fit_in_batches(analysis);
  }

  void fetch_columns() override
  {
    Kokkos::deep_copy(HostSpan<double>(columns.make_room(atom->nlocal).data, column_values()),
                      part_of(columns_on_device, 0, column_values()));
  }

  void fetch_crystals() override
  {
    crystals.resize(atom->nlocal);
    Kokkos::deep_copy(HostSpan<LocalCrystal>(crystals.data(), crystals.size()),
                      part_of(crystals_on_device, 0, crystals.size()));
  }

 private:
  using Range = Kokkos::RangePolicy<Device>;
  template <class T> using Array = Kokkos::View<T *, Device>;

  template <class T>
  static auto part_of(const Array<T> &array, std::size_t first, std::size_t count)
  {
    return Kokkos::subview(array, std::make_pair(first, first + count));
  }

  [[nodiscard]] std::size_t column_values() const
  {
    return std::size_t{variant_columns} * atom->nlocal;
  }

  template <class Kernel> static Tallies fit(const Kernel &kernel, int first, int end)
  {
    Tallies counts{};
    Kokkos::parallel_reduce("martensite::variant::fit", Range(first, end), kernel,
                            HostSpan<bigint>(counts.data(), counts.size()));
    Device().fence("martensite::variant::counts");
    return counts;
  }

  Tallies fit_in_batches(const VariantAnalysis &analysis)
  {
    // A batch fills the largest GPU, and its scratch takes 180 MB. A CPU's is small, so that the
    // tests have several.
    const int batch = std::min(atom->nlocal, is_cpu<Device> ? 1000 : 1 << 17);
    make_room(scratch, "martensite::variant::scratch",
              std::size_t{InterleavedPairs::numbers} * batch);
    work_bytes += scratch.size() * sizeof(double);
    variant_kernels::Fit<false> kernel{
        analysis, {columns_on_device.data()}, crystals_on_device.data(), {scratch.data(), batch}};
    Tallies counts{};
    for (; kernel.first < atom->nlocal; kernel.first += batch) {
      const Tallies more = fit(kernel, kernel.first, std::min(kernel.first + batch, atom->nlocal));
      for (int k = 0; k < tally_count; ++k) counts[k] += more[k];
    }
    return counts;
  }

  VariantAnalysis analysis_on_device()
  {
    if (std::exchange(version_on_device, grains_version) != grains_version)
      grains_on_device = copied_to<Device>("martensite::variant::grains", grains);
    VariantAnalysis analysis = begin_analysis();
    analysis.stencil = stencil_on_device.data();
    analysis.grains = grains_on_device.data();
    analysis.sites = static_cast<AtomStoreKokkos &>(site_store()).rows_on<Device>(false);
    analysis.table.occupants = occupants.data();
    return analysis;
  }

  /// Keeps those that are there.
  void grow_occupants(std::size_t count)
  {
    if (occupants.extent(0) < count) Kokkos::resize(occupants, count + count / 16);
  }

  void fill_table(VariantAnalysis &analysis, const std::vector<Fetched> &fetched)
  {
    const int owned = atom->nlocal, count = owned + static_cast<int>(fetched.size());
    const unsigned bits = SiteTable::bits_for(count);
    grow_occupants(count);
    make_room(slots, "martensite::variant::slots", std::size_t{1} << bits);
    make_room(links, "martensite::variant::links", count);
    analysis.table = {occupants.data(), slots.data(), bits};
    analysis.links = links.data();

    std::vector<Occupant> guests(fetched.size());
    for (std::size_t k = 0; k < guests.size(); ++k) guests[k] = fetched[k].occupant;
    if (!guests.empty())
      Kokkos::deep_copy(part_of(occupants, owned, guests.size()),
                        HostSpan<const Occupant>(guests.data(), guests.size()));
    Kokkos::deep_copy(slots, int{SiteTable::empty});
    Kokkos::deep_copy(links, SiteLinks{});
    Kokkos::parallel_for("martensite::variant::insert", Range(0, count),
                         variant_kernels::Insert{analysis.table});
    Kokkos::parallel_for("martensite::variant::link", Range(0, count),
                         variant_kernels::Link{analysis});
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

  Array<VariantStencil> stencil_on_device;
  Array<GrainView> grains_on_device;
  Array<Occupant> occupants{"martensite::variant::occupants", 0};
  std::uint64_t version_on_device = 0;
  Array<int> slots, marks_on_device;
  Array<SiteLinks> links;
  Array<std::uint64_t> missing;
  Array<EdgeAtom> edge;
  Array<double> columns_on_device, scratch;
  Array<LocalCrystal> crystals_on_device;
};

template <Space space>
LAMMPS_NS::Compute *new_variant_kokkos(const VariantStyle &style, LAMMPS *lmp, int narg, char **arg)
{
  require_kokkos(lmp);
  return new ComputeVariantKokkos<DeviceFor<space>>(style, lmp, narg, arg);
}

template LAMMPS_NS::Compute *new_variant_kokkos<Space::device>(const VariantStyle &, LAMMPS *, int,
                                                               char **);
template LAMMPS_NS::Compute *new_variant_kokkos<Space::host>(const VariantStyle &, LAMMPS *, int,
                                                             char **);

}  // namespace martensite
