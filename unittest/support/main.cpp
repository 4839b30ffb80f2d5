// SPDX-License-Identifier: GPL-2.0-or-later
// Runs the style tests on all ranks. Arguments that GoogleTest does not take go to LAMMPS.

#include "support/foreign_leaks.h"
#include "support/lammps_instance.h"

#include "library.h"

#include <cstdlib>
#include <filesystem>

int main(int argc, char **argv)
{
  martensite::overlooking_leaks([&] { MPI_Init(&argc, &argv); });
  testing::InitGoogleTest(&argc, argv);
  martensite::Instance::switches_under_test().assign(argv + 1, argv + argc);
  const std::string potentials =
      martensite::place_of(POTENTIALS_FOLDER) + ":" + martensite::place_of(OWN_POTENTIALS_FOLDER);
  setenv("LAMMPS_POTENTIALS", potentials.c_str(), 1);
  unsetenv("LAMMPS_PLUGIN_PATH");
#ifdef COPY_COUNTER_FILE
  setenv("KOKKOS_TOOLS_LIBS", COPY_COUNTER_FILE, 1);
#endif

  // Every rank sees the same gathered data, so one report is enough.
  const bool is_first = martensite::world_rank() == 0;
  auto &listeners = testing::UnitTest::GetInstance()->listeners();
  if (!is_first) delete listeners.Release(listeners.default_result_printer());

  std::string folder = std::filesystem::temp_directory_path() / "martensite-XXXXXX";
  if (is_first && mkdtemp(folder.data()) == nullptr) MPI_Abort(MPI_COMM_WORLD, 1);
  MPI_Bcast(folder.data(), static_cast<int>(folder.size()), MPI_CHAR, 0, MPI_COMM_WORLD);
  std::filesystem::current_path(folder);

  const int status = RUN_ALL_TESTS();
  MPI_Barrier(MPI_COMM_WORLD);
  if (is_first) std::filesystem::remove_all(folder);
  lammps_kokkos_finalize();
#ifdef __SANITIZE_ADDRESS__
  // Now, since MPI_Finalize unloads the libraries by whose names its leaks are suppressed.
  __lsan_do_leak_check();
#endif
  MPI_Finalize();
  return status;
}
