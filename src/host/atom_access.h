// SPDX-License-Identifier: GPL-2.0-or-later
// Calls into code that uses per-atom arrays, wherever those arrays are.
#pragma once

#include "host/errors.h"

#include <cstdint>
#include <functional>
#include <memory>

namespace martensite {

/// Without Kokkos there is one copy of each array, and this class only makes the calls.
class AtomAccess {
 public:
  using Work = std::function<void()>;

  /// What a LAMMPS style declares about the arrays that it uses.
  struct Needs {
    LAMMPS_NS::ExecutionSpace space;
    std::uint64_t reads, writes;
    bool kokkosable;
  };

  explicit AtomAccess(LAMMPS *lmp) : lmp(lmp) {}
  virtual ~AtomAccess() = default;

  /// The form that suits this LAMMPS instance.
  static std::unique_ptr<AtomAccess> create(LAMMPS *lmp);

  /// Runs `work`, a member of a pair style, a fix or the like.
  template <class Style> void call(const Style &style, const Work &work) const
  {
    // nvcc garbles a braced list as an argument here.
    const Needs needs{style.execution_space, style.datamask_read, style.datamask_modify,
                      versions::is_kokkosable(style)};
    run(needs, work);
  }

  /// Runs `work`, which reads atom->x and its like.
  virtual void read_on_host(const Work &work) const { work(); }
  /// The same, for work that may change any of them.
  virtual void change_on_host(const Work &work) const { work(); }

  /// Runs `work`, which evaluates this equal-style variable. Its formula may read atoms, by itself
  /// or through a compute that runs on the host.
  virtual void for_variable(int /*index*/, const Work &work) const { work(); }

  /// Sets the forces on owned and ghost atoms to zero.
  virtual void clear_forces() const;
  /// Brings the forces to the device, and waits for it if MPI reads them. LAMMPS sends those on
  /// ghosts from there, without asking whether a style has changed them on the host.
  virtual void prepare_reverse_comm() const {}

 protected:
  virtual void run(const Needs & /*needs*/, const Work &work) const { work(); }

  LAMMPS *lmp;
};

}  // namespace martensite
