# Asks an installed LAMMPS what it is, and finds headers that match it.

find_program(lammps_program "${LAMMPS_EXECUTABLE}" NO_CACHE)
if(NOT lammps_program)
  unsuitable_lammps("There is no program ${LAMMPS_EXECUTABLE}.")
endif()
set(LAMMPS_COMMAND "${CMAKE_COMMAND}" -E env --unset=LAMMPS_PLUGIN_PATH ${LAMMPS_LAUNCHER}
  "${lammps_program}")
get_filename_component(lammps_folder "${lammps_program}" DIRECTORY)
file(REAL_PATH "${lammps_program}" real_program)
get_filename_component(real_folder "${real_program}" DIRECTORY)
# pip installs a script in the place of the program.
file(STRINGS "${real_program}" script LIMIT_INPUT 1000 REGEX "lammps\\.executable")
set(lammps_prefixes "")
if(script)
  file(GLOB lammps_prefixes "${real_folder}/../lib/python*/site-packages/lammps")
endif()
list(APPEND lammps_prefixes "${real_folder}" "${real_folder}/.." "${lammps_folder}/..")

execute_process(COMMAND ${LAMMPS_COMMAND} -h INPUT_FILE /dev/null TIMEOUT 120
  OUTPUT_VARIABLE help ERROR_VARIABLE failure)
if(NOT help MATCHES "Parallel Simulator - (([0-9]+) ([A-Z][a-z]+) ([0-9]+))([^\n]*)")
  message(FATAL_ERROR "'${lammps_program} -h' did not answer as LAMMPS does. Load the modules that "
    "it needs. If it starts only through a launcher, pass that, as in "
    "-DLAMMPS_LAUNCHER='srun;-n1'.\n${failure}")
endif()
set(LAMMPS_VERSION "${CMAKE_MATCH_1}")
set(LAMMPS_RELEASE "${CMAKE_MATCH_1}${CMAKE_MATCH_5}")
set(months None Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec)
list(FIND months "${CMAKE_MATCH_3}" month)
set(release_number "${CMAKE_MATCH_4}.${month}.${CMAKE_MATCH_2}")

if(release_number VERSION_LESS 2023.8.2)
  unsuitable_lammps("LAMMPS ${LAMMPS_RELEASE} is too old.")
endif()
string(REGEX MATCH "Installed packages:[-A-Z0-9 \n]*" packages "${help}")
if(NOT packages MATCHES "[ \n]PLUGIN[ \n]")
  unsuitable_lammps("${lammps_program} cannot load plugins.")
endif()
if(NOT packages MATCHES "[ \n]MANYBODY[ \n]")
  message(STATUS "This LAMMPS lacks pair_style meam/spline: run the examples with -sf opt")
endif()
if(packages MATCHES "[ \n]KOKKOS[ \n]")
  set(kokkos_note "Building the CPU forms only: the Kokkos forms need LAMMPS's build folder")
endif()
string(REGEX MATCH "\n-D(LAMMPS_(SMALLBIG|BIGBIG|SMALLSMALL))" found "${help}")
set(LAMMPS_DEFINES ${CMAKE_MATCH_1} OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
if(help MATCHES "\n-DLAMMPS_EXCEPTIONS")
  list(APPEND LAMMPS_DEFINES LAMMPS_EXCEPTIONS)
endif()
if(help MATCHES "C\\+\\+ standard: C\\+\\+(2[0-9])")
  set(CMAKE_CXX_STANDARD ${CMAKE_MATCH_1})
endif()

# Programs that were built on old systems have the std::string of before C++11.
find_library(lammps_library lammps PATHS ${lammps_prefixes} PATH_SUFFIXES lib lib64
  NO_DEFAULT_PATH NO_CACHE)
execute_process(COMMAND "${CMAKE_NM}" -D "${real_program}" "${lammps_library}"
  OUTPUT_VARIABLE symbols ERROR_QUIET)
string(FIND "${symbols}" _ZN9LAMMPS_NS5Error7warningERKSs old_strings)
if(old_strings GREATER -1)
  add_compile_definitions(_GLIBCXX_USE_CXX11_ABI=0)
endif()

# PyPI has a wheel of each stable release, with its headers. Takes the last update up to ours.
function(download_headers folder)
  set(update 0)
  if(LAMMPS_RELEASE MATCHES "Update ([0-9]+)")
    set(update ${CMAKE_MATCH_1})
  endif()
  math(EXPR next "${update} + 1")
  find_package(Python COMPONENTS Interpreter QUIET)
  message(STATUS "Taking the headers of LAMMPS ${LAMMPS_VERSION} from its wheel")
  execute_process(COMMAND "${Python_EXECUTABLE}" -m pip download --no-deps --only-binary :all:
    --dest "${folder}" "lammps>=${release_number},<${release_number}.${next}"
    OUTPUT_QUIET ERROR_VARIABLE failure RESULT_VARIABLE status)
  file(GLOB wheel "${folder}/*.whl")
  if(NOT status EQUAL 0 OR NOT wheel)
    message(FATAL_ERROR "LAMMPS ${LAMMPS_RELEASE} was installed without its headers, and pip could "
      "not get them: that needs Python, the network and a stable release. Unpack the source of "
      "that release, and add -DLAMMPS_SOURCE_DIR=<its folder>. Nothing in it is compiled.\n"
      "${failure}")
  endif()
  file(ARCHIVE_EXTRACT INPUT "${wheel}" DESTINATION "${folder}" PATTERNS lammps/include)
  file(REMOVE "${wheel}")
endfunction()

function(find_headers result)
  if(LAMMPS_SOURCE_DIR AND NOT LAMMPS_PYTHON)
    if(NOT EXISTS "${LAMMPS_SOURCE_DIR}/src/version.h")
      unsuitable_lammps("No LAMMPS source was found in '${LAMMPS_SOURCE_DIR}'.")
    endif()
    read_source_version(source)
    if(NOT source_VERSION STREQUAL LAMMPS_VERSION)
      message(FATAL_ERROR "${lammps_program} is LAMMPS ${LAMMPS_RELEASE}, but ${LAMMPS_SOURCE_DIR} "
        "has ${source_RELEASE}. Give the matching source, or pass -DLAMMPS_SOURCE_DIR= for none.")
    endif()
    set(${result} "${LAMMPS_SOURCE_DIR}/src" "${LAMMPS_SOURCE_DIR}/third_party" PARENT_SCOPE)
    return()
  endif()

  string(MAKE_C_IDENTIFIER "headers ${LAMMPS_RELEASE}" downloaded)
  set(downloaded "${CMAKE_BINARY_DIR}/${downloaded}")
  find_path(folder pointers.h PATHS ${lammps_prefixes} "${downloaded}/lammps"
    PATH_SUFFIXES include/lammps NO_DEFAULT_PATH NO_CACHE)
  if(NOT folder)
    download_headers("${downloaded}")
    set(folder "${downloaded}/lammps/include/lammps")
  endif()
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

# Sets `result` to the folder with the mpi.h of the program's kind of MPI.
function(find_mpi_headers result)
  string(REGEX MATCH "\nMPI v[0-9.]+: ([^\n,]*)" found "${help}")
  set(name "${CMAKE_MATCH_1}")
  if(name MATCHES "STUBS")
    set(${result} "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/serial" PARENT_SCOPE)
    return()
  endif()

  list(TRANSFORM lammps_prefixes APPEND /include)
  set(folders ${wheel_mpi_headers} ${MPI_CXX_HEADER_DIR} ${lammps_prefixes})
  foreach(search nearby everywhere)
    foreach(folder IN LISTS folders)
      if(EXISTS "${folder}/mpi.h")
        file(STRINGS "${folder}/mpi.h" open_mpi REGEX "define OPEN_MPI")
        if((open_mpi AND name MATCHES "Open MPI") OR (NOT open_mpi AND NOT name MATCHES "Open MPI"))
          set(${result} "${folder}" PARENT_SCOPE)
          return()
        endif()
      endif()
    endforeach()
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI COMPONENTS CXX QUIET)
    set(folders ${MPI_CXX_INCLUDE_DIRS} ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
  endforeach()
  message(FATAL_ERROR "${lammps_program} uses ${name}, whose mpi.h was not found. Load or install "
    "that MPI with its headers, or pass -DMPI_CXX_HEADER_DIR=<the folder of its mpi.h>.")
endfunction()

find_headers(LAMMPS_INCLUDES)
find_mpi_headers(mpi_headers)
list(APPEND LAMMPS_INCLUDES "${mpi_headers}" "${CMAKE_CURRENT_LIST_DIR}/missing")
