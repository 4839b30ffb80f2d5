// SPDX-License-Identifier: GPL-2.0-or-later
// MPI for one rank. A LAMMPS without MPI installs no mpi.h, and its headers and the plugin need
// one. Of its own stand-ins, only this matters here: a communicator is an int.
#pragma once

#include <cstddef>
#include <cstring>

#define MPI_STUBS

using MPI_Comm = int;
using MPI_Datatype = int;  ///< its size in bytes
enum MPI_Op { MPI_SUM, MPI_MAX, MPI_MIN, MPI_MINLOC };

constexpr MPI_Datatype MPI_BYTE = 1, MPI_CHAR = 1, MPI_INT = sizeof(int), MPI_LONG = sizeof(long),
                       MPI_DOUBLE = sizeof(double), MPI_DOUBLE_INT = 2 * sizeof(double);
#define MPI_LONG_LONG static_cast<MPI_Datatype>(sizeof(long long))
#define MPI_IN_PLACE nullptr

static inline void MPI_Comm_size(MPI_Comm /*ranks*/, int *size)
{
  *size = 1;
}
static inline void MPI_Comm_rank(MPI_Comm /*ranks*/, int *rank)
{
  *rank = 0;
}
static inline void MPI_Type_contiguous(int count, MPI_Datatype part, MPI_Datatype *whole)
{
  *whole = count * part;
}
static inline void MPI_Type_commit(MPI_Datatype * /*type*/) {}
static inline void MPI_Type_free(MPI_Datatype * /*type*/) {}
template <class... Any> static void MPI_Bcast(const Any &.../*unused*/) {}

// With one rank, every other collective call is a copy.
template <class... Rest>
static void MPI_Allreduce(const void *from, void *to, int count, MPI_Datatype type,
                          const Rest &.../*unused*/)
{
  if (from != MPI_IN_PLACE) std::memcpy(to, from, static_cast<std::size_t>(count) * type);
}
template <class... Rest>
static void MPI_Allgather(const void *from, int count, MPI_Datatype type, void *to,
                          const Rest &.../*unused*/)
{
  MPI_Allreduce(from, to, count, type);
}
template <class... All> static void MPI_Alltoall(const All &...arguments)
{
  MPI_Allgather(arguments...);
}
template <class... Rest>
static void MPI_Alltoallv(const void *from, const int *counts, const int * /*starts*/,
                          MPI_Datatype type, void *to, const Rest &.../*unused*/)
{
  MPI_Allreduce(from, to, counts[0], type);
}
