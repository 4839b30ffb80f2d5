# Finds the LAMMPS to build for.

set(LAMMPS_SOURCE_DIR "" CACHE PATH "LAMMPS's source tree: the folder with src/ and cmake/")
set(LAMMPS_BUILD_DIR "" CACHE PATH "The CMake build folder of that LAMMPS")
set(LAMMPS_PYTHON "" CACHE FILEPATH "In place of a build folder: a Python with the lammps wheel")

function(unsuitable_lammps reason)
  message(FATAL_ERROR "${reason}\n"
    "Pass -DLAMMPS_SOURCE_DIR=<LAMMPS's source tree> and -DLAMMPS_BUILD_DIR=<its CMake build "
    "folder>. It must be 4 Feb 2025 or later, configured with -DPKG_PLUGIN=on.")
endfunction()

# LAMMPS's own plugins name its src folder, so take that too.
if(EXISTS "${LAMMPS_SOURCE_DIR}/lammps.h")
  get_filename_component(LAMMPS_SOURCE_DIR "${LAMMPS_SOURCE_DIR}" DIRECTORY)
endif()
if(NOT LAMMPS_SOURCE_DIR OR NOT EXISTS "${LAMMPS_SOURCE_DIR}/src/lammpsplugin.h")
  unsuitable_lammps("No LAMMPS source was found in '${LAMMPS_SOURCE_DIR}'. An installed LAMMPS \
is not enough, since it lacks headers that a plugin needs.")
endif()
file(STRINGS "${LAMMPS_SOURCE_DIR}/src/error.h" has_argument_errors REGEX NOLASTLINE)
if(NOT has_argument_errors)
  unsuitable_lammps("The LAMMPS in ${LAMMPS_SOURCE_DIR} is too old.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(LAMMPS_KOKKOS_BACK_END "")
set(LAMMPS_USES_NVCC OFF)
set(kokkos_note "Building the CPU forms only: this LAMMPS has no KOKKOS package")
if(LAMMPS_PYTHON)
  include(LammpsWheel)
else()
  include(LammpsBuildFolder)
endif()

# The target lammps_host compiles as LAMMPS does, and links nothing.
function(add_lammps_host_target)
  message(STATUS "Building for LAMMPS ${LAMMPS_VERSION}")
  message(STATUS "${kokkos_note}")

  add_library(lammps_host INTERFACE)
  target_include_directories(lammps_host SYSTEM INTERFACE ${LAMMPS_INCLUDES})
  target_compile_definitions(lammps_host INTERFACE ${LAMMPS_DEFINES})
  # As one string, or CMake would drop the repeats of a flag such as -Xcompiler.
  list(JOIN LAMMPS_FLAGS " " flags)
  target_compile_options(lammps_host INTERFACE "SHELL:${flags}")
  list(FILTER LAMMPS_FLAGS INCLUDE REGEX "^(-[fq]openmp.*|-arch=.*|--offload-arch=.*|-fsycl.*)$")
  target_link_options(lammps_host INTERFACE ${LAMMPS_FLAGS})

  if(LAMMPS_KOKKOS_BACK_END)
    string(TOLOWER "${LAMMPS_KOKKOS_PREC}" precision)
    string(TOLOWER "${LAMMPS_KOKKOS_LAYOUT}" layout)
    target_compile_definitions(lammps_host INTERFACE MARTENSITE_KOKKOS
      MARTENSITE_KOKKOS_BACK_END="${LAMMPS_KOKKOS_BACK_END}"
      MARTENSITE_KOKKOS_PRECISION="${precision}" MARTENSITE_KOKKOS_LAYOUT="${layout}")
  endif()
endfunction()
