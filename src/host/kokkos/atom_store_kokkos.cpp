// SPDX-License-Identifier: GPL-2.0-or-later
#include "host/kokkos/atom_store_kokkos.h"

namespace martensite {

namespace {

using HostRows = Kokkos::View<double *[stored_per_atom], Kokkos::LayoutRight, Kokkos::HostSpace,
                              Kokkos::MemoryUnmanaged>;

/// Packs each leaving atom's row, and fills its place as LAMMPS fills the atom's.
struct PackRows {
  StoredRows rows, buffer;
  Column<const int> leaving, fillers;

  KOKKOS_FUNCTION void operator()(int n) const
  {
    for (int k = 0; k < stored_per_atom; ++k) {
      buffer(n, k) = rows(leaving(n), k);
      if (fillers(n) >= 0) rows(leaving(n), k) = rows(fillers(n), k);
    }
  }
};

struct UnpackRows {
  StoredRows rows, buffer;
  Column<const int> places;  ///< negative for an atom that another rank takes

  KOKKOS_FUNCTION void operator()(int n) const
  {
    if (places(n) < 0) return;
    for (int k = 0; k < stored_per_atom; ++k) rows(places(n), k) = buffer(n, k);
  }
};

/// Calls work(device) for the space in which LAMMPS exchanges atoms.
template <class Work> void in_space(LAMMPS_NS::ExecutionSpace space, const Work &work)
{
  if (space == space_of<LMPDeviceType>) return work(LMPDeviceType());
  work(LMPHostType());
}

}  // namespace

AtomStoreKokkos::AtomStoreKokkos(LAMMPS *lmp, int narg, char **arg) :
    AtomStore(lmp, narg, arg), device_rows("martensite::store::rows", atom->nmax)
{
  kokkosable = 1;
  exchange_comm_device = sort_device = 1;
  execution_space = space_of<LMPDeviceType>;
  datamask_read = datamask_modify = EMPTY_MASK;
}

void AtomStoreKokkos::sync_host(bool will_write)
{
  if (!host_is_current)
    Kokkos::deep_copy(HostRows(rows.data(), device_rows.extent(0)), device_rows);
  host_is_current = true;
  if (will_write) device_is_current = false;
}

void AtomStoreKokkos::sync_device(bool will_write)
{
  if (!device_is_current)
    Kokkos::deep_copy(device_rows, HostRows(rows.data(), device_rows.extent(0)));
  device_is_current = true;
  if (will_write) host_is_current = false;
}

void AtomStoreKokkos::clear()
{
  AtomStore::clear();
  Kokkos::deep_copy(device_rows, 0.0);
  host_is_current = device_is_current = true;
}

void AtomStoreKokkos::grow_arrays(int nmax)
{
  AtomStore::grow_arrays(nmax);
  Kokkos::resize(device_rows, nmax);
}

int AtomStoreKokkos::pack_exchange_kokkos(const int &count, ExchangeBuffer &buffer,
                                          DAT::tdual_int_1d leaving, DAT::tdual_int_1d fillers,
                                          LAMMPS_NS::ExecutionSpace space)
{
  in_space(space, [&](auto device) {
    using Device = decltype(device);
    leaving.sync<Device>();
    fillers.sync<Device>();
    Kokkos::parallel_for("martensite::store::pack", Kokkos::RangePolicy<Device>(0, count),
                         PackRows{rows_on<Device>(true),
                                  {buffer.view<Device>().data()},
                                  {leaving.view<Device>().data()},
                                  {fillers.view<Device>().data()}});
  });
  return count * stored_per_atom;
}

// Rows have one size, so the two messages in the buffer are one array.
void AtomStoreKokkos::unpack_exchange_kokkos(ExchangeBuffer &buffer, DAT::tdual_int_1d &places,
                                             int count, int /*first_count*/, int /*first_size*/,
                                             LAMMPS_NS::ExecutionSpace space)
{
  in_space(space, [&](auto device) {
    using Device = decltype(device);
    Kokkos::parallel_for("martensite::store::unpack", Kokkos::RangePolicy<Device>(0, count),
                         UnpackRows{rows_on<Device>(true),
                                    {buffer.view<Device>().data()},
                                    {places.view<Device>().data()}});
  });
}

void AtomStoreKokkos::sort_kokkos(Kokkos::BinSort<KeyViewType, BinOp> &sorter)
{
  sync_device(true);
  sorter.sort(LMPDeviceType(), device_rows);
}

LAMMPS_NS::Fix *new_atom_store_kokkos(LAMMPS *lmp, int narg, char **arg)
{
  return new AtomStoreKokkos(lmp, narg, arg);
}

}  // namespace martensite
