# Finds the LAMMPS to build for. Each route sets LAMMPS_VERSION, LAMMPS_RELEASE (the version with its
# update), LAMMPS_INCLUDES and LAMMPS_DEFINES.

set(LAMMPS_EXECUTABLE "" CACHE FILEPATH "An installed LAMMPS program")
set(LAMMPS_LAUNCHER "" CACHE STRING "What must precede that program to run it, such as srun;-n1")
set(LAMMPS_PYTHON "" CACHE FILEPATH "Or a Python that has the lammps wheel")
set(LAMMPS_BUILD_DIR "" CACHE PATH "Or the CMake build folder of a LAMMPS")
set(LAMMPS_SOURCE_DIR "" CACHE PATH "LAMMPS's source tree: the folder with src/ and cmake/")

function(unsuitable_lammps reason)
  message(FATAL_ERROR "${reason}\n"
    "Pass -DLAMMPS_SOURCE_DIR=<LAMMPS's source tree> and -DLAMMPS_BUILD_DIR=<its CMake build "
    "folder>, or -DLAMMPS_EXECUTABLE=<an installed lmp>. It must be 2 Aug 2023 or later, with the "
    "PLUGIN package. Without a LAMMPS, use pip install (doc/install.md).")
endfunction()

function(require_recent_headers folder)
  file(STRINGS "${folder}/compute.h" recent REGEX is_initialized)
  if(NOT recent)
    unsuitable_lammps("LAMMPS ${LAMMPS_RELEASE} is too old.")
  endif()
endfunction()

# Sets <prefix>_VERSION and <prefix>_RELEASE.
function(read_source_version prefix)
  file(READ "${LAMMPS_SOURCE_DIR}/src/version.h" text)
  string(REGEX MATCH "LAMMPS_VERSION \"([^\"]*)\"" found "${text}")
  set(version "${CMAKE_MATCH_1}")
  set(${prefix}_VERSION "${version}" PARENT_SCOPE)
  if(text MATCHES "LAMMPS_UPDATE \"([^\"]+)\"")
    string(APPEND version " - ${CMAKE_MATCH_1}")
  endif()
  set(${prefix}_RELEASE "${version}" PARENT_SCOPE)
endfunction()

# LAMMPS's own plugins name its src folder, so take that too.
if(EXISTS "${LAMMPS_SOURCE_DIR}/lammps.h")
  get_filename_component(LAMMPS_SOURCE_DIR "${LAMMPS_SOURCE_DIR}" DIRECTORY)
endif()
if(SKBUILD)
  set(LAMMPS_PYTHON "${Python_EXECUTABLE}")
endif()

set(CMAKE_CXX_STANDARD 17)
set(LAMMPS_KOKKOS_BACK_END "")
set(kokkos_note "Building the CPU forms only: this LAMMPS has no KOKKOS package")
if(NOT LAMMPS_PYTHON AND NOT LAMMPS_EXECUTABLE)
  include(LammpsBuildFolder)
endif()

# The target lammps_host compiles as LAMMPS does, and links nothing. Call it after project().
macro(add_lammps_host_target)
  if(LAMMPS_PYTHON)
    include(LammpsWheel)
  endif()
  if(LAMMPS_EXECUTABLE)
    include(LammpsExecutable)
  endif()
  message(STATUS "Building for LAMMPS ${LAMMPS_RELEASE}")
  message(STATUS "${kokkos_note}")

  configure_file(src/host/built_for.h.in generated/built_for.h @ONLY)
  add_library(lammps_host INTERFACE)
  target_include_directories(lammps_host SYSTEM INTERFACE ${LAMMPS_INCLUDES}
    "${PROJECT_BINARY_DIR}/generated")
  target_compile_definitions(lammps_host INTERFACE ${LAMMPS_DEFINES})
  include(LammpsFlags)
endmacro()
