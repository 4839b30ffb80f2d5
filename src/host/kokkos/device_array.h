// SPDX-License-Identifier: GPL-2.0-or-later
// An array in the device's memory that only grows, so that a steady step allocates nothing.
#pragma once

#include "host/kokkos/kokkos_types.h"

#include <vector>

namespace martensite {

template <class Device, class T> class DeviceArray {
 public:
  explicit DeviceArray(const char *label) : label(label) {}

  [[nodiscard]] T *data() const { return view.data(); }
  [[nodiscard]] std::size_t bytes() const { return view.size() * sizeof(T); }

  /// Its contents are lost if it grows.
  T *room_for(std::size_t count)
  {
    make_room(view, label, count);
    return data();
  }

  T *cleared(std::size_t count)
  {
    room_for(count);
    Kokkos::deep_copy(Device(), first(count), T{});
    return data();
  }

  /// Copies these values of the host's into it.
  T *hold(const T *values, std::size_t count)
  {
    room_for(count);
    Kokkos::deep_copy(first(count), HostSpan<const T>(values, count));
    return data();
  }
  T *hold(const std::vector<T> &values) { return hold(values.data(), values.size()); }

  /// Copies its first values to the host, and returns their number.
  template <class Count> Count fetch(T *values, Count count) const
  {
    Kokkos::deep_copy(HostSpan<T>(values, count), first(count));
    return count;
  }

 private:
  [[nodiscard]] auto first(std::size_t count) const
  {
    return Kokkos::subview(view, std::make_pair(std::size_t{0}, count));
  }

  const char *label;
  Kokkos::View<T *, Device> view;
};

/// The device's copy of a short table, which travels only when the table has changed.
template <class Device, class T> class DeviceTable {
 public:
  explicit DeviceTable(const char *label) : copy(label) {}

  const T *of(const std::vector<T> &values)
  {
    if (values != copied) copy.hold(copied = values);
    return copy.data();
  }

 private:
  std::vector<T> copied;
  DeviceArray<Device, T> copy;
};

}  // namespace martensite
