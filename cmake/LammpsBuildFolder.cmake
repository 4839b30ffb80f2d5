# Takes the compiler, definitions, include folders and flags from LAMMPS's build folder. That covers
# integer sizes, MPI, and Kokkos of any back end, bundled or external.

# Sets LAMMPS_DEFINES, LAMMPS_INCLUDES and LAMMPS_FLAGS to those that LAMMPS's own sources get.
function(read_lammps_compile_line)
  set(makefile "${LAMMPS_BUILD_DIR}/CMakeFiles/lammps.dir/flags.make")
  if(EXISTS "${makefile}")
    file(READ "${makefile}" rule)
  elseif(EXISTS "${LAMMPS_BUILD_DIR}/build.ninja")
    file(READ "${LAMMPS_BUILD_DIR}/build.ninja" rule)
    string(REGEX MATCH "\nbuild CMakeFiles/lammps.dir[^\n]*/atom.cpp.o:[^\n]*(\n  [^\n]*)+" rule
      "${rule}")
  endif()
  foreach(part DEFINES INCLUDES FLAGS)
    if(NOT rule MATCHES "\n(  |CXX_)${part} = ([^\n]*)")
      unsuitable_lammps("${LAMMPS_BUILD_DIR} has no Makefile or Ninja rule that compiles LAMMPS.")
    endif()
    separate_arguments(words UNIX_COMMAND "${CMAKE_MATCH_2}")
    set(LAMMPS_${part} "${words}" PARENT_SCOPE)
  endforeach()
endfunction()

# Sets LAMMPS_KOKKOS_BACK_END to the name that LAMMPS gives it, or leaves it empty.
function(read_kokkos_back_end)
  foreach(folder IN LISTS LAMMPS_INCLUDES ITEMS /usr/include /usr/local/include)
    if(NOT config AND EXISTS "${folder}/KokkosCore_config.h")
      file(READ "${folder}/KokkosCore_config.h" config)
    endif()
  endforeach()
  foreach(back_end CUDA HIP SYCL OPENMP THREADS SERIAL)
    if(config MATCHES "\n#define KOKKOS_ENABLE_${back_end}[ \n]")
      string(REPLACE THREADS PTHREADS back_end ${back_end})
      string(TOLOWER ${back_end} back_end)
      set(LAMMPS_KOKKOS_BACK_END ${back_end} PARENT_SCOPE)
      return()
    endif()
  endforeach()
  unsuitable_lammps("This LAMMPS has Kokkos, but its KokkosCore_config.h was not found.")
endfunction()

if(NOT LAMMPS_BUILD_DIR OR NOT EXISTS "${LAMMPS_BUILD_DIR}/CMakeCache.txt")
  unsuitable_lammps("No LAMMPS build was found in '${LAMMPS_BUILD_DIR}'.")
endif()

load_cache("${LAMMPS_BUILD_DIR}" READ_WITH_PREFIX LAMMPS_
  CMAKE_HOME_DIRECTORY CMAKE_CXX_COMPILER PKG_PLUGIN PKG_KOKKOS KOKKOS_PREC KOKKOS_LAYOUT
  BUILD_MPI LAMMPS_MACHINE)
file(REAL_PATH "${LAMMPS_CMAKE_HOME_DIRECTORY}" built_from)
file(REAL_PATH "${LAMMPS_SOURCE_DIR}/cmake" given)
if(NOT built_from STREQUAL given)
  unsuitable_lammps("${LAMMPS_BUILD_DIR} was configured from ${built_from}, not from ${given}.")
endif()
if(NOT LAMMPS_PKG_PLUGIN)
  unsuitable_lammps("The LAMMPS in ${LAMMPS_BUILD_DIR} cannot load plugins.")
endif()

read_lammps_compile_line()
list(FILTER LAMMPS_DEFINES EXCLUDE REGEX "lammps_EXPORTS")
list(FILTER LAMMPS_INCLUDES EXCLUDE REGEX "^-isystem$")
list(TRANSFORM LAMMPS_INCLUDES REPLACE "^(-I|-isystem=?)" "")
if(LAMMPS_FLAGS MATCHES "-std=[a-z]+\\+\\+(2[0-9])")
  set(CMAKE_CXX_STANDARD ${CMAKE_MATCH_1})
endif()
list(FILTER LAMMPS_FLAGS EXCLUDE REGEX "^-(O.*|g|DNDEBUG|fPIC|std=.*)$")
# A header that LAMMPS precompiled fits neither the plugin's options nor clang-tidy.
string(REGEX REPLACE ";?-Winvalid-pch;.*cmake_pch[^;]*" "" LAMMPS_FLAGS "${LAMMPS_FLAGS}")

if(LAMMPS_PKG_KOKKOS)
  file(STRINGS "${LAMMPS_SOURCE_DIR}/src/KOKKOS/kokkos_type.h" supported
    REGEX "ttransform_kkfloat_1d_3_lr")
  set(kokkos_note "Building the CPU forms only: this KOKKOS package is too old (doc/kokkos.md)")
  if(supported)
    read_kokkos_back_end()
    set(kokkos_note "Building the Kokkos forms for ${LAMMPS_KOKKOS_BACK_END}")
  else()
    set(LAMMPS_FLAGS "")
    set(LAMMPS_CMAKE_CXX_COMPILER "")
  endif()
endif()

if(NOT CMAKE_CXX_COMPILER AND LAMMPS_CMAKE_CXX_COMPILER)
  set(CMAKE_CXX_COMPILER "${LAMMPS_CMAKE_CXX_COMPILER}")
  # Given a host compiler, Kokkos sends CUDA code to its wrapper by a launcher. Call it directly.
  if(LAMMPS_KOKKOS_BACK_END STREQUAL "cuda" AND NOT CMAKE_CXX_COMPILER MATCHES "nvcc|clang")
    find_program(NVCC_WRAPPER nvcc_wrapper REQUIRED HINTS "${LAMMPS_SOURCE_DIR}/lib/kokkos/bin")
    set(CMAKE_CXX_COMPILER "${NVCC_WRAPPER}")
  endif()
endif()
if(CMAKE_CXX_COMPILER MATCHES "nvcc")
  set(LAMMPS_USES_NVCC ON)
endif()

file(STRINGS "${LAMMPS_SOURCE_DIR}/src/version.h" LAMMPS_VERSION REGEX "LAMMPS_VERSION")
string(REGEX REPLACE ".*\"(.*)\".*" "\\1" LAMMPS_VERSION "${LAMMPS_VERSION}")
