# Builds for the LAMMPS of `pip install lammps mpich`. That wheel has most of the headers. The five
# that it lacks come from LAMMPS_SOURCE_DIR: what the plugin uses of them is the same in every
# version from 4 Feb 2025 to 4 Jul 2026.

execute_process(
  COMMAND "${LAMMPS_PYTHON}" -I "${CMAKE_CURRENT_LIST_DIR}/describe_wheel.py"
  OUTPUT_VARIABLE description ERROR_VARIABLE failure RESULT_VARIABLE status
  OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${LAMMPS_PYTHON} cannot run the lammps wheel. Install it with\n"
    "  ${LAMMPS_PYTHON} -m pip install 'lammps>=2025.7.22' mpich\n${failure}")
endif()
list(POP_FRONT description LAMMPS_VERSION LAMMPS_WHEEL_VERSION wheel_headers mpi_headers)

set(borrowed "${CMAKE_BINARY_DIR}/lammps-headers")
foreach(header atom_masks.h integrate.h irregular.h lammpsplugin.h math_const.h)
  file(COPY "${LAMMPS_SOURCE_DIR}/src/${header}" DESTINATION "${borrowed}")
endforeach()
file(CONFIGURE OUTPUT "${borrowed}/version.h" CONTENT "#define LAMMPS_VERSION \"${LAMMPS_VERSION}\"\n")

set(LAMMPS_INCLUDES "${wheel_headers}" "${borrowed}" "${mpi_headers}")
set(LAMMPS_DEFINES LAMMPS_SMALLBIG MPICH_SKIP_MPICXX)
set(LAMMPS_FLAGS "")
