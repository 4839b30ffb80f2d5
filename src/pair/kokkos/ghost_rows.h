// SPDX-License-Identifier: GPL-2.0-or-later
// Gets a pair style's sums for ghost atoms to their owners, through LAMMPS's messages.
#pragma once

#include "core/algebra/portable.h"
#include "host/kokkos/device_array.h"

#include "comm.h"

namespace martensite::device {

struct GhostRows {
  double *data = nullptr;
  int width = 0;
};

struct PackGhostRows {
  GhostRows rows;
  double *buffer;
  std::size_t first;

  KOKKOS_FUNCTION void operator()(int n) const { buffer[n] = rows.data[first * rows.width + n]; }
};

struct AddGhostRows {
  GhostRows rows;
  const double *buffer;
  const int *owners;

  KOKKOS_FUNCTION void operator()(int n) const
  {
    rows.data[static_cast<std::size_t>(owners[n / rows.width]) * rows.width + n % rows.width] +=
        buffer[n];
  }
};

struct NumberRows {
  int *rows;

  KOKKOS_FUNCTION void operator()(int i) const { rows[i] = i; }
};

struct PackRowNumbers {
  const int *rows, *senders;
  double *buffer;

  KOKKOS_FUNCTION void operator()(int n) const { buffer[n] = rows[senders[n]]; }
};

struct UnpackRowNumbers {
  int *rows;
  const double *buffer;

  KOKKOS_FUNCTION void operator()(int n) const { rows[n] = static_cast<int>(buffer[n]); }
};

/// `Base` is a LAMMPS_NS::Pair.
template <class Base, class Device>
class WithGhostRows : public Base, public LAMMPS_NS::KokkosBase {
 public:
  WithGhostRows(LAMMPS *lmp, int widest) : Base(lmp)
  {
    this->comm_forward = 1;
    this->comm_reverse = this->comm_reverse_off = widest;
    this->reverse_comm_device = 1;
  }

  int pack_forward_comm_kokkos(int count, DAT::tdual_int_1d senders, MessageBuffer &buffer,
                               int /*is_periodic*/, int * /*shift*/) override
  {
    return pack_numbers(count, senders.view<Device>().data(), buffer.view<Device>().data());
  }
  void unpack_forward_comm_kokkos(int count, int first, MessageBuffer &buffer) override
  {
    unpack_numbers(count, first, buffer.view<Device>().data());
  }
  int pack_reverse_comm_kokkos(int count, int first, MessageBuffer &buffer) override
  {
    return pack_rows(count, first, buffer.view<Device>().data());
  }
  void unpack_reverse_comm_kokkos(int count, DAT::tdual_int_1d owners,
                                  MessageBuffer &buffer) override
  {
    add_rows(count, owners.view<Device>().data(), buffer.view<Device>().data());
  }

  // When LAMMPS communicates from the host, only the message goes there.
  int pack_forward_comm(int count, int *senders, double *buffer, int /*is_periodic*/,
                        int * /*shift*/) override
  {
    return message.fetch(
        buffer, pack_numbers(count, partners.hold(senders, count), message.room_for(count)));
  }
  void unpack_forward_comm(int count, int first, double *buffer) override
  {
    unpack_numbers(count, first, message.hold(buffer, count));
  }
  int pack_reverse_comm(int count, int first, double *buffer) override
  {
    return message.fetch(buffer,
                         pack_rows(count, first, message.room_for(count * in_transit.width)));
  }
  void unpack_reverse_comm(int count, int *owners, double *buffer) override
  {
    add_rows(count, partners.hold(owners, count), message.hold(buffer, count * in_transit.width));
  }

 protected:
  using Range = Kokkos::RangePolicy<Device>;

  [[nodiscard]] int all_atoms() const { return this->atom->nlocal + this->atom->nghost; }

  /// On one rank, each ghost is an image of an owned atom, whose row can take its sums at once.
  [[nodiscard]] bool has_only_images() const { return this->comm->nprocs == 1; }

  /// Renews Atoms::rows, after LAMMPS has made its ghosts.
  void number_rows()
  {
    Kokkos::parallel_for("martensite::pair::number_rows", Range(0, all_atoms()),
                         NumberRows{row_numbers.room_for(all_atoms())});
    if (has_only_images()) this->comm->forward_comm(this);
  }

  /// Adds the rows of the ghosts to those of their owners.
  void send_home(const GhostRows &rows)
  {
    in_transit = rows;
    this->comm->reverse_comm(this, rows.width);
  }

  DeviceArray<Device, int> row_numbers{"martensite::pair::rows"};

 private:
  // NOLINTNEXTLINE(readability-non-const-parameter): the kernel writes to the buffer
  int pack_numbers(int count, const int *senders, double *buffer) const
  {
    Kokkos::parallel_for("martensite::pair::pack_numbers", Range(0, count),
                         PackRowNumbers{row_numbers.data(), senders, buffer});
    return count;
  }
  void unpack_numbers(int count, int first, const double *buffer) const
  {
    Kokkos::parallel_for("martensite::pair::unpack_numbers", Range(0, count),
                         UnpackRowNumbers{row_numbers.data() + first, buffer});
  }
  int pack_rows(int count, int first, double *buffer) const
  {
    Kokkos::parallel_for("martensite::pair::pack_ghosts", Range(0, count * in_transit.width),
                         PackGhostRows{in_transit, buffer, static_cast<std::size_t>(first)});
    return count * in_transit.width;
  }
  void add_rows(int count, const int *owners, const double *buffer) const
  {
    Kokkos::parallel_for("martensite::pair::add_ghosts", Range(0, count * in_transit.width),
                         AddGhostRows{in_transit, buffer, owners});
  }

  GhostRows in_transit;
  DeviceArray<Device, double> message{"martensite::pair::message"};
  DeviceArray<Device, int> partners{"martensite::pair::partners"};
};

}  // namespace martensite::device
