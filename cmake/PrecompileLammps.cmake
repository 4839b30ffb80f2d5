# ./run adds this to LAMMPS's own build. Nearly every source there starts with pointers.h, which
# takes as long to parse as the rest of a small source takes to compile.
cmake_language(DEFER CALL target_precompile_headers lammps PRIVATE
  "$<$<COMPILE_LANGUAGE:CXX>:${CMAKE_SOURCE_DIR}/../src/pointers.h>")
