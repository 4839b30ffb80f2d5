# Random123 and Highway: the system's if it has them, otherwise fetched and checked.

include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

find_path(RANDOM123_INCLUDE_DIR Random123/philox.h)
if(NOT RANDOM123_INCLUDE_DIR)
  message(STATUS "Fetching Random123. Offline, pass -DRANDOM123_INCLUDE_DIR=<its include folder>")
  FetchContent_Declare(random123
    URL https://github.com/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz
    URL_HASH SHA256=effafd8656b18030b2a5b995cd3650c51a7c45052e6e1c21e48b9fa7a59d926e)
  FetchContent_MakeAvailable(random123)
  set(RANDOM123_INCLUDE_DIR "${random123_SOURCE_DIR}/include")
endif()

# Earlier versions lack TwoTablesLookupLanes, and a licence that mixes with LAMMPS's.
find_package(hwy 1.2 CONFIG QUIET)
if(NOT hwy_FOUND)
  message(STATUS "Fetching Highway. Offline, pass -DFETCHCONTENT_SOURCE_DIR_HIGHWAY=<its source>")
  foreach(part TESTS EXAMPLES CONTRIB INSTALL)
    set(HWY_ENABLE_${part} OFF CACHE BOOL "")
  endforeach()
  set(HWY_FORCE_STATIC_LIBS ON CACHE BOOL "")
  FetchContent_Declare(highway
    URL https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz
    URL_HASH SHA256=7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343)
  FetchContent_MakeAvailable(highway)
  if(LAMMPS_USES_NVCC)
    target_compile_options(hwy PRIVATE --host-only)
  endif()
  if(NOT TARGET hwy::hwy)
    add_library(hwy::hwy ALIAS hwy)
  endif()
endif()
