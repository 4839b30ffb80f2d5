// SPDX-License-Identifier: GPL-2.0-or-later
// The views and spaces of LAMMPS's KOKKOS package, as the Kokkos forms use them.
#pragma once

#include "host/kokkos/kokkos_forms.h"

#include "atom_kokkos.h"
#include "atom_masks.h"
#include "kokkos.h"
#include "kokkos_type.h"

#include <type_traits>

namespace martensite {

/// Without a GPU both are the same type.
template <Space space>
using DeviceFor = std::conditional_t<space == Space::device, LMPDeviceType, LMPHostType>;

template <class Device>
constexpr LAMMPS_NS::ExecutionSpace space_of = ExecutionSpaceFromDevice<Device>::space;

template <class Device> using Views = ArrayTypes<Device>;

template <class T> using HostSpan = Kokkos::View<T *, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

inline LAMMPS_NS::AtomKokkos &kokkos_atoms(LAMMPS *lmp)
{
  return *static_cast<LAMMPS_NS::AtomKokkos *>(lmp->atom);
}

/// Called first by each factory of a Kokkos form.
inline void require_kokkos(LAMMPS *lmp)
{
  if (lmp->kokkos == nullptr)
    lmp->error->all(FLERR, Error::NOLASTLINE, "A /kk style needs Kokkos: start LAMMPS with -k on");
}

/// A copy of a small table in the device's memory.
template <class Device, class T>
Kokkos::View<T *, Device> copied_to(const std::string &label, const std::vector<T> &values)
{
  Kokkos::View<T *, Device> view(label, values.size());
  Kokkos::deep_copy(view, HostSpan<const T>(values.data(), values.size()));
  return view;
}

/// Makes a view at least this long. Its contents are lost if it grows.
template <class View> void make_room(View &view, const char *label, std::size_t length)
{
  if (view.extent(0) >= length) return;
  view = View();
  view = View(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing),
              length + length / 16);
}

}  // namespace martensite
