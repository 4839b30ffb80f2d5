// SPDX-License-Identifier: GPL-2.0-or-later
// Makes either fix move its atoms on the device. All else in a step is the CPU form's code.
#pragma once

#include "core/dynamics/atom_step.h"
#include "host/atom_access.h"
#include "host/kokkos/atom_store_kokkos.h"

namespace martensite {

template <class Device> struct MoveAtoms {
  using Types = Views<Device>;

  AtomStep step;
  AtomArrays<PositionView<Device>, ForceView<Device>, typename Types::t_tagint_1d,
             typename Types::t_int_1d, MassView<Device>>
      atoms;

  KOKKOS_FUNCTION void operator()(int i, double &score) const
  {
    score += move_atom(step, atoms, i);
  }
};

template <class CpuForm, class Device> class OverdampedKokkos : public CpuForm {
 public:
  OverdampedKokkos(LAMMPS *lmp, int narg, char **arg) : CpuForm(lmp, narg, arg)
  {
    this->kokkosable = 1;
    this->execution_space = space_of<Device>;
    // Heun's force call comes between reading and writing, so move_atoms does its own syncs.
    this->datamask_read = this->datamask_modify = EMPTY_MASK;
  }

  int setmask() override { return CpuForm::setmask() | LAMMPS_NS::FixConst::PRE_REVERSE; }

  /// Verlet does this for itself in a step, but not for the first forces of a run.
  void setup_pre_reverse(int /*eflag*/, int /*vflag*/) override
  {
    this->access->prepare_reverse_comm();
  }

  void init() override
  {
    CpuForm::init();
    // Other styles, such as fix spring/kk, count on the integrator to send the masses to the
    // device.
    auto &masses = kokkos_atoms(this->lmp).k_mass;
    masses.modify_host();
    masses.sync_device();
  }

 protected:
  void tabulate_reduced_steps() override
  {
    CpuForm::tabulate_reduced_steps();
    reduced_steps_on_device = copied_to<Device>("martensite::step::reduced", this->reduced_steps);
  }

  double move_atoms(const AtomStep &step) override
  {
    LAMMPS_NS::AtomKokkos &atoms = kokkos_atoms(this->lmp);
    atoms.sync(space_of<Device>, X_MASK | F_MASK | TAG_MASK | TYPE_MASK | MASK_MASK | RMASS_MASK);
    auto *memory = static_cast<AtomStoreKokkos *>(this->step_memory());
    const MoveAtoms<Device> move{
        step,
        {atoms.k_x.view<Device>(),
         atoms.k_f.view<Device>(),
         atoms.k_tag.view<Device>(),
         atoms.k_type.view<Device>(),
         atoms.k_mask.view<Device>(),
         atoms.k_rmass.view<Device>(),
         {reduced_steps_on_device.data()},
         memory != nullptr ? memory->rows_on<Device>(true) : StoredRows{}}};

    double score = 0.0;
    Kokkos::parallel_reduce("martensite::step::move", Kokkos::RangePolicy<Device>(0, atoms.nlocal),
                            move, score);
    if (step.stage != Stage::trial) atoms.modified(space_of<Device>, X_MASK);
    return score;
  }

 private:
  Kokkos::View<double *, Device> reduced_steps_on_device;
};

}  // namespace martensite
