// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/kokkos/atom_access_kokkos.h"

#include "host/kokkos/formula_reach.h"
#include "host/kokkos/kokkos_types.h"
#include "host/late_totals.h"

#include "comm.h"
#include "integrate.h"
#include "update.h"

namespace martensite {

namespace {

class AtomAccessKokkos : public AtomAccess {
 public:
  using AtomAccess::AtomAccess;

  void read_on_host(const Work &work) const override
  {
    run({LAMMPS_NS::Host, ALL_MASK, EMPTY_MASK, false}, work);
  }
  void change_on_host(const Work &work) const override
  {
    run({LAMMPS_NS::Host, ALL_MASK, ALL_MASK, false}, work);
  }
  void for_variable(int index, const Work &work) const override
  {
    if (!may_read_host_atoms(lmp, index)) return work();
    LateTotals::collect(lmp);
    read_on_host(work);
  }
  void clear_forces() const override { lmp->update->integrate->force_clear(); }
  void prepare_reverse_comm() const override
  {
    kokkos_atoms(lmp).sync(LAMMPS_NS::Device, F_MASK);
    if (lmp->comm->nprocs > 1) Kokkos::fence("martensite::force_call");
  }

 protected:
  void run(const Needs &needs, const Work &work) const override
  {
    kokkos_atoms(lmp).sync(needs.space, needs.reads);
    // Host code may call into Kokkos code that it knows nothing of. auto_sync covers that.
    const int auto_sync = lmp->kokkos->auto_sync;
    if (!needs.kokkosable) lmp->kokkos->auto_sync = 1;
    work();
    lmp->kokkos->auto_sync = auto_sync;
    kokkos_atoms(lmp).modified(needs.space, needs.writes);
  }
};

}  // namespace

std::unique_ptr<AtomAccess> create_kokkos_atom_access(LAMMPS *lmp)
{
  return std::make_unique<AtomAccessKokkos>(lmp);
}

}  // namespace martensite
