// SPDX-License-Identifier: GPL-2.0-or-later
// The fixes' loops over atoms, on the device.
#pragma once

#include "fix_langevin_overdamped/atom_loops.h"
#include "host/kokkos/atom_store_kokkos.h"
#include "host/kokkos/device_array.h"
#include "host/kokkos/device_result.h"

namespace martensite {

template <class Device>
using AtomViews =
    AtomArrays<PositionView<Device>, ForceView<Device>, typename Views<Device>::t_tagint_1d,
               typename Views<Device>::t_int_1d, MassView<Device>>;

template <class Device> struct MoveAtoms {
  AtomStep step;
  AtomViews<Device> atoms;

  KOKKOS_FUNCTION void operator()(int i, double &score) const
  {
    score += move_atom(step, atoms, i);
  }
};

template <class Device> struct PassOverAtoms {
  using value_type = PassSums;

  GroupPass pass;
  AtomStep step;
  AtomViews<Device> atoms;
  ProbedAtom *probed;

  KOKKOS_FUNCTION void operator()(int i, PassSums &sums) const
  {
    pass_over_atom(pass, step, atoms, probed, i, sums);
  }
  KOKKOS_FUNCTION void init(PassSums &sums) const { sums = {}; }
  KOKKOS_FUNCTION void join(PassSums &sums, const PassSums &more) const { sums.add(more); }
};

template <class Device> class AtomLoopsKokkos : public AtomLoops {
 public:
  using AtomLoops::AtomLoops;

  void move(const AtomStep &step, AtomStore *memory) override
  {
    const MoveAtoms<Device> kernel{step, views(memory)};
    Kokkos::parallel_reduce("martensite::step::move", owned(), kernel, move_result.target());
    if (step.stage != Stage::trial) kokkos_atoms(lmp).modified(space_of<Device>, X_MASK);
  }

  void pass(const GroupPass &pass, const AtomStep &step, AtomStore *mode) override
  {
    if (pass.kind == GroupPass::begin) probed.room_for(lmp->atom->nlocal);
    const PassOverAtoms<Device> kernel{pass, step, views(mode), probed.data()};
    Kokkos::parallel_reduce("martensite::step::pass", owned(), kernel,
                            result_of(pass.kind == GroupPass::survey).target());
    if (pass.kind == GroupPass::displace) kokkos_atoms(lmp).modified(space_of<Device>, X_MASK);
    if (pass.kind == GroupPass::restore)
      kokkos_atoms(lmp).modified(space_of<Device>, X_MASK | F_MASK);
  }

 protected:
  double own_score() override { return move_result.get(); }
  PassSums own_sums(bool of_survey) override { return result_of(of_survey).get(); }

 private:
  [[nodiscard]] Kokkos::RangePolicy<Device, ArgumentsByValue> owned() const
  {
    return {0, lmp->atom->nlocal};
  }

  DeviceResult<Device, PassSums> &result_of(bool survey)
  {
    return survey ? survey_result : pass_result;
  }

  AtomViews<Device> views(AtomStore *rows)
  {
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(lmp);
    atoms.sync(space_of<Device>, X_MASK | F_MASK | TAG_MASK | TYPE_MASK | MASK_MASK | RMASS_MASK);
    return {atoms.k_x.view<Device>(),
            atoms.k_f.view<Device>(),
            atoms.k_tag.view<Device>(),
            atoms.k_type.view<Device>(),
            atoms.k_mask.view<Device>(),
            atoms.k_rmass.view<Device>(),
            {mobility_table.of(mobilities)},
            rows != nullptr ? static_cast<AtomStoreKokkos *>(rows)->rows_on<Device>(true)
                            : StoredRows{}};
  }

  DeviceTable<Device, double> mobility_table{"martensite::step::mobilities"};
  DeviceArray<Device, ProbedAtom> probed{"martensite::step::probed"};
  DeviceResult<Device, double> move_result{"martensite::step::score"};
  DeviceResult<Device, PassSums> survey_result{"martensite::step::survey"},
      pass_result{"martensite::step::sums"};
};

}  // namespace martensite
