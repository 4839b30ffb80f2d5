cmake_minimum_required(VERSION 3.21)

list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_SOURCE_DIR}/cmake")
# Before project(), since the LAMMPS build also names the compiler.
include(LammpsHost)

project(martensite VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Overdamped dynamics and variant analysis of martensite, as a LAMMPS plugin")

option(MARTENSITE_TESTS "Build the tests, which need GoogleTest and a shared liblammps" OFF)
option(MARTENSITE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
set(MARTENSITE_TEST_PYTHON "" CACHE FILEPATH "A Python for the usage and packaging tests; ./run sets it")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_lammps_host_target()
include(Dependencies)
include(UnityByFolder)

add_compile_options(
  "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-fno-math-errno;-fno-semantic-interposition>")
# Intel's compiler reorders sums by default, and then results would depend on the ranks.
add_compile_options($<$<COMPILE_LANG_AND_ID:CXX,IntelLLVM>:-fp-model=precise>)
if(MARTENSITE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(src)
include(Install)
if(LAMMPS_KOKKOS_BACK_END)
  include(KokkosRun)
endif()

if(MARTENSITE_TESTS)
  enable_testing()
  add_subdirectory(unittest)
endif()
