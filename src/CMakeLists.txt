# The mathematics, which knows nothing of LAMMPS.
add_library(martensite_core STATIC
  core/crystal/bcc_lattice.cpp
  core/dynamics/box_dynamics.cpp
  core/dynamics/box_state.cpp
  core/meam/meam_file.cpp
  core/meam/meam_tables.cpp
  core/crystal/nearest_image.cpp
  core/meam/spline.cpp
  core/dynamics/stability.cpp
  core/crystal/supercell.cpp
  core/crystal/variant_stencil.cpp)
target_include_directories(martensite_core PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_include_directories(martensite_core SYSTEM PUBLIC "${RANDOM123_INCLUDE_DIR}")

# Not built with LAMMPS's flags: -march would keep these from running on an older processor.
add_library(martensite_vector STATIC
  pair_meam_spline/packed_atoms.cpp
  pair_meam_spline/vector_kernels.cpp)
target_link_libraries(martensite_vector PUBLIC martensite_core hwy::hwy)
target_compile_options(martensite_vector PRIVATE -ffp-contract=fast -Wno-ignored-attributes)

add_library(martensite_styles STATIC
  plugin.cpp
  compute_bcc_hcp_variant/compute_bcc_hcp_variant.cpp
  compute_bcc_hcp_variant/lattice_survey.cpp
  compute_bcc_hcp_variant/reference.cpp
  compute_bcc_hcp_variant/rendezvous.cpp
  compute_bcc_hcp_variant/take_reference.cpp
  fix_langevin_overdamped/fix_langevin_overdamped.cpp
  fix_npt_piola/box_controls.cpp
  fix_npt_piola/box_driver.cpp
  fix_npt_piola/fix_npt_piola.cpp
  host/arguments.cpp
  host/atom_access.cpp
  host/atom_store.cpp
  fix_langevin_overdamped/force_call.cpp
  fix_langevin_overdamped/overdamped_fix.cpp
  fix_langevin_overdamped/run_checks.cpp
  host/styles.cpp
  fix_langevin_overdamped/target.cpp
  pair_meam_spline/pair_meam_spline_base.cpp
  pair_meam_spline/pair_meam_spline_opt.cpp)
target_link_libraries(martensite_styles PUBLIC martensite_vector lammps_host)
target_compile_definitions(martensite_styles PRIVATE MARTENSITE_VERSION="${PROJECT_VERSION}")

if(LAMMPS_KOKKOS_BACK_END)
  target_sources(martensite_styles PRIVATE
    compute_bcc_hcp_variant/compute_bcc_hcp_variant_kokkos.cpp
    fix_langevin_overdamped/fix_langevin_overdamped_kokkos.cpp
    fix_npt_piola/fix_npt_piola_kokkos.cpp
    host/kokkos/atom_access_kokkos.cpp
    host/kokkos/atom_store_kokkos.cpp
    pair_meam_spline/pair_meam_spline_kokkos.cpp)
else()
  target_sources(martensite_styles PRIVATE host/kokkos/kokkos_refusals.cpp)
endif()

# The plugin links neither LAMMPS nor MPI nor Kokkos. It uses those of the process that loads it.
add_library(martensiteplugin MODULE host/host_check.cpp)
set_target_properties(martensiteplugin PROPERTIES PREFIX "" SUFFIX ".so"
  LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

if(LAMMPS_USES_NVCC)
  # Kokkos's wrapper would make CUDA of every file. Only the Kokkos forms need that.
  foreach(target martensite_core martensite_vector martensite_styles martensiteplugin)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources EXCLUDE REGEX "_kokkos\\.cpp$")
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS --host-only)
  endforeach()
endif()

if(APPLE)
  target_link_options(martensiteplugin PRIVATE LINKER:-undefined,dynamic_lookup LINKER:-all_load)
  target_link_libraries(martensiteplugin PRIVATE martensite_styles)
  return()
endif()

# Another LAMMPS lacks some of these symbols, and the load would fail with one line in the log. As
# weak symbols they let the plugin load far enough to say what is wrong.
set(weakened "${CMAKE_CURRENT_BINARY_DIR}/libmartensite_weakened.a")
add_custom_command(OUTPUT "${weakened}" DEPENDS martensite_styles VERBATIM
  COMMAND "${CMAKE_OBJCOPY}" --wildcard -W *LAMMPS_NS* -W *MPI_* -W ompi_* -W *Kokkos* -W *fmt*
    "$<TARGET_FILE:martensite_styles>" "${weakened}")
add_custom_target(martensite_weakened DEPENDS "${weakened}")
add_dependencies(martensiteplugin martensite_weakened)
target_link_libraries(martensiteplugin PRIVATE
  -Wl,--whole-archive "${weakened}" -Wl,--no-whole-archive
  martensite_vector lammps_host ${CMAKE_DL_LIBS})
# nodelete: closing one LAMMPS instance unloads its plugins, though another may still use them.
target_link_options(martensiteplugin PRIVATE LINKER:-z,nodelete LINKER:--exclude-libs,libhwy.a)
