// SPDX-License-Identifier: GPL-2.0-or-later
// Calls into code that uses per-atom arrays, wherever those arrays are.
#pragma once

#include "host/lammps_names.h"

#include <cstdint>
#include <functional>
#include <memory>

namespace martensite {

/// Without Kokkos there is one copy of each array, and this class only makes the calls.
class AtomAccess {
 public:
  /// What a LAMMPS style declares about the arrays that it uses.
  struct Needs {
    LAMMPS_NS::ExecutionSpace space;
    std::uint64_t reads, writes;
    bool kokkosable;
  };

  virtual ~AtomAccess() = default;

  /// The form that suits this LAMMPS instance.
  static std::unique_ptr<AtomAccess> create(LAMMPS *lmp);

  /// Runs `work`, a member of a pair style, a fix or the like.
  template <class Style>
  void call([[maybe_unused]] const Style &style, const std::function<void()> &work) const
  {
#ifdef MARTENSITE_KOKKOS
    const Needs needs{style.execution_space, style.datamask_read, style.datamask_modify,
                      style.kokkosable != 0};
    run(needs, work);
#else
    work();  // LAMMPS 2025 lacks some of those members
#endif
  }

  /// Runs `work`, which uses atom->x and its like. The masks are those of atom_masks.h.
  void on_host(std::uint64_t reads, std::uint64_t writes, const std::function<void()> &work) const
  {
    run({LAMMPS_NS::Host, reads, writes, false}, work);
  }

  /// Waits for the device.
  virtual void fence() const {}

 protected:
  virtual void run(const Needs & /*needs*/, const std::function<void()> &work) const
  {
    work();
  }
};

}  // namespace martensite
