// SPDX-License-Identifier: GPL-2.0-or-later
// compute crystal/atom/kk: the host bins the atoms, and the device searches and fits.

#include "compute_crystal_atom/compute_crystal_atom.h"
#include "host/kokkos/device_array.h"

namespace martensite {

namespace crystal_kernels {

struct Match {
  const MatchTables *tables;
  BinView bins;
  const int *owned;
  MatchOutput output;

  KOKKOS_FUNCTION void operator()(int i) const { match_point(*tables, bins, owned[i], output); }
};

}  // namespace crystal_kernels

template <class Device> class ComputeCrystalAtomKokkos : public ComputeCrystalAtom {
 public:
  ComputeCrystalAtomKokkos(LAMMPS *lmp, int narg, char **arg) : ComputeCrystalAtom(lmp, narg, arg)
  {
    kokkosable = 1;
    execution_space = space_of<Device>;
    datamask_read = datamask_modify = EMPTY_MASK;
  }

 protected:
  void match_owned(const AtomBins &bins, const MatchOutput &output) override
  {
    if (is_cpu<Device> && !wants_gpu_kernels())
      return ComputeCrystalAtom::match_owned(bins, output);

    if (tables.data() == nullptr) tables.hold(&MatchTables::get(), 1);
    const std::size_t count = bins.points.size();
    BinView view = bins.view();
    view.points = points.hold(bins.points);
    view.starts = starts.hold(bins.starts);
    const crystal_kernels::Match kernel{
        tables.data(),
        view,
        owned.hold(bins.owned),
        {fits.cleared(count), shells.cleared(count), structures.cleared(count), output.rmsd_limit}};
    Kokkos::parallel_for("martensite::crystal::match",
                         Kokkos::RangePolicy<Device>(0, static_cast<int>(bins.owned.size())),
                         kernel);
    fits.fetch(output.fits, count);
    shells.fetch(output.shells, count);
    structures.fetch(output.structures, count);
  }

 private:
  template <class T> using Array = DeviceArray<Device, T>;

  Array<MatchTables> tables{"martensite::crystal::tables"};
  Array<decltype(AtomBins::points)::value_type> points{"martensite::crystal::points"};
  Array<int> starts{"martensite::crystal::starts"}, owned{"martensite::crystal::owned"};
  Array<LocalFits> fits{"martensite::crystal::fits"};
  Array<Shell> shells{"martensite::crystal::shells"};
  Array<Structure> structures{"martensite::crystal::structures"};
};

template <Space space>
LAMMPS_NS::Compute *new_crystal_atom_kokkos(LAMMPS *lmp, int narg, char **arg)
{
  require_kokkos(lmp);
  return new ComputeCrystalAtomKokkos<DeviceFor<space>>(lmp, narg, arg);
}

template LAMMPS_NS::Compute *new_crystal_atom_kokkos<Space::device>(LAMMPS *, int, char **);
template LAMMPS_NS::Compute *new_crystal_atom_kokkos<Space::host>(LAMMPS *, int, char **);

}  // namespace martensite
