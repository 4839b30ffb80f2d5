// SPDX-License-Identifier: GPL-2.0-or-later
// Makes either fix run its loops over atoms on the device. All else in a step is the CPU form's
// code.
#pragma once

#include "fix_langevin_overdamped/atom_loops_kokkos.h"
#include "host/atom_access.h"

namespace martensite {

template <class CpuForm, class Device> class OverdampedKokkos : public CpuForm {
 public:
  OverdampedKokkos(LAMMPS *lmp, int narg, char **arg) : CpuForm(lmp, narg, arg)
  {
    this->kokkosable = 1;
    this->execution_space = space_of<Device>;
    // Heun's force call comes between reading and writing, so the loops do their own syncs.
    this->datamask_read = this->datamask_modify = EMPTY_MASK;
    this->loops = std::make_unique<AtomLoopsKokkos<Device>>(lmp);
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
};

}  // namespace martensite
