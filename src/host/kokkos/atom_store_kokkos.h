// SPDX-License-Identifier: GPL-2.0-or-later
// An AtomStore whose rows also live on the device, and migrate and are sorted there.
#pragma once

#include "host/atom_store.h"
#include "host/kokkos/kokkos_types.h"

namespace martensite {

/// The two copies are separate even without a GPU, so a missing copy shows in every build.
class AtomStoreKokkos : public AtomStore, public LAMMPS_NS::KokkosBase {
 public:
  AtomStoreKokkos(LAMMPS *lmp, int narg, char **arg);

  /// The rows in the memory of that device, brought up to date.
  template <class Device> StoredRows rows_on(bool will_write)
  {
    if constexpr (std::is_same_v<Device, LMPDeviceType>) {
      sync_device(will_write);
      return {device_rows.data()};
    } else {
      return will_write ? write_on_host() : read_on_host();
    }
  }

  void clear() override;
  void grow_arrays(int nmax) override;
  double memory_usage() override { return 2.0 * AtomStore::memory_usage(); }

  int pack_exchange_kokkos(const int &count, ExchangeBuffer &buffer, DAT::tdual_int_1d leaving,
                           DAT::tdual_int_1d fillers, LAMMPS_NS::ExecutionSpace space) override;
  void unpack_exchange_kokkos(ExchangeBuffer &buffer, DAT::tdual_int_1d &places, int count,
                              int first_count, int first_size,
                              LAMMPS_NS::ExecutionSpace space) override;
  void sort_kokkos(Kokkos::BinSort<KeyViewType, BinOp> &sorter) override;

 protected:
  void sync_host(bool will_write) override;

 private:
  void sync_device(bool will_write);

  Kokkos::View<double *[stored_per_atom], Kokkos::LayoutRight, LMPDeviceType> device_rows;
  bool host_is_current = true, device_is_current = true;
};

}  // namespace martensite
