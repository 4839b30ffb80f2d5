# ./run adds this to LAMMPS's own build. Nearly every source there starts with pointers.h, which
# takes as long to parse as the rest of a small source takes to compile. Kokkos's headers take
# several times as long, so the sources that use them get a precompiled header of their own.
function(precompile_lammps)
  set(folder "${CMAKE_SOURCE_DIR}/../src")
  target_precompile_headers(lammps PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${folder}/pointers.h>")
  if(NOT PKG_KOKKOS)
    return()
  endif()

  get_target_property(sources lammps SOURCES)
  set(with_kokkos "")
  foreach(source IN LISTS sources)
    if(source MATCHES "\\.cpp$" AND EXISTS "${source}")
      file(STRINGS "${source}" found REGEX "^#include \"[a-z_]*kokkos[a-z_]*\\.h\"" LIMIT_COUNT 1)
      if(found)
        list(APPEND with_kokkos "${source}")
      endif()
    endif()
  endforeach()
  list(REMOVE_ITEM sources ${with_kokkos})
  set_target_properties(lammps PROPERTIES SOURCES "${sources};$<TARGET_OBJECTS:lammps_with_kokkos>")

  add_library(lammps_with_kokkos OBJECT ${with_kokkos})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS)
    set_property(TARGET lammps_with_kokkos PROPERTY ${property} "$<TARGET_PROPERTY:lammps,${property}>")
  endforeach()
  set_target_properties(lammps_with_kokkos PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_precompile_headers(lammps_with_kokkos PRIVATE "${folder}/KOKKOS/atom_kokkos.h")
  add_dependencies(lammps_with_kokkos gitversion)
endfunction()

cmake_language(DEFER CALL precompile_lammps)
