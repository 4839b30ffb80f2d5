// SPDX-License-Identifier: GPL-2.0-or-later
// The views and spaces of LAMMPS's KOKKOS package, as the Kokkos forms use them.
#pragma once

#include "host/kokkos/kokkos_forms.h"

#include "atom_kokkos.h"
#include "atom_masks.h"
#include "kokkos.h"
#include "kokkos_base.h"
#include "kokkos_type.h"

#include <cstdlib>
#include <type_traits>

namespace martensite {

/// Without a GPU both are the same type.
template <Space space>
using DeviceFor = std::conditional_t<space == Space::device, LMPDeviceType, LMPHostType>;

template <class Device>
constexpr LAMMPS_NS::ExecutionSpace space_of = ExecutionSpaceFromDevice<Device>::space;

template <class Device>
constexpr bool is_cpu = Kokkos::SpaceAccessibility<Device, Kokkos::HostSpace>::accessible;

/// The variable lets a machine without a GPU test the kernels that a GPU runs.
inline bool wants_gpu_kernels()
{
  return std::getenv("MARTENSITE_GPU_KERNEL") != nullptr;
}

/// For the policy of a kernel with large arguments. CUDA would pass them through its constant
/// memory, and first wait for the last kernel that did.
using ArgumentsByValue = Kokkos::Experimental::WorkItemProperty::HintLightWeight_t;

template <class Device> using Views = ArrayTypes<Device>;

// LAMMPS has renamed these types, and their precision is an option of its build. Taking them from
// where they are used fits every version.
template <class Device, class Dual>
using ViewOn = std::decay_t<decltype(std::declval<Dual>().template view<Device>())>;
template <class Device> using PositionView = ViewOn<Device, decltype(LAMMPS_NS::AtomKokkos::k_x)>;
template <class Device> using ForceView = ViewOn<Device, decltype(LAMMPS_NS::AtomKokkos::k_f)>;
template <class Device> using MassView = ViewOn<Device, decltype(LAMMPS_NS::AtomKokkos::k_rmass)>;

template <class Buffer, class... Rest>
Buffer first_argument(void (LAMMPS_NS::KokkosBase::*)(Buffer &, Rest...));
template <class Buffer, class A, class B>
Buffer third_argument(int (LAMMPS_NS::KokkosBase::*)(A, B, Buffer &));
using ExchangeBuffer = decltype(first_argument(&LAMMPS_NS::KokkosBase::unpack_exchange_kokkos));
using MessageBuffer = decltype(third_argument(&LAMMPS_NS::KokkosBase::pack_reverse_comm_kokkos));

template <class T> using HostSpan = Kokkos::View<T *, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

inline LAMMPS_NS::AtomKokkos &kokkos_atoms(LAMMPS *lmp)
{
  return *static_cast<LAMMPS_NS::AtomKokkos *>(lmp->atom);
}

/// Called first by each factory of a Kokkos form.
inline void require_kokkos(LAMMPS *lmp)
{
  if (lmp->kokkos == nullptr) fail(lmp, FLERR, "A /kk style needs Kokkos: start LAMMPS with -k on");
}

/// A copy of a small table in the device's memory.
template <class Device, class T>
Kokkos::View<T *, Device> copied_to(const std::string &label, const std::vector<T> &values)
{
  Kokkos::View<T *, Device> view(Kokkos::view_alloc(label, Kokkos::WithoutInitializing),
                                 values.size());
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
