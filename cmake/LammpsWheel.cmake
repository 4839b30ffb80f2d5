# Finds the program, the headers and the MPI of `pip install lammps mpich`.

execute_process(
  COMMAND "${LAMMPS_PYTHON}" "${CMAKE_CURRENT_LIST_DIR}/describe_wheel.py"
  OUTPUT_VARIABLE description ERROR_VARIABLE failure RESULT_VARIABLE status
  OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${LAMMPS_PYTHON} lacks the lammps wheel or its MPI. Install them with\n"
    "  ${LAMMPS_PYTHON} -m pip install lammps mpich\n${failure}")
endif()
list(POP_FRONT description LAMMPS_WHEEL_VERSION wheel_folder wheel_mpi_headers wheel_mpi_libraries)

set(LAMMPS_EXECUTABLE "${wheel_folder}/lmp")
set(LAMMPS_LAUNCHER "LD_LIBRARY_PATH=${wheel_mpi_libraries}")
