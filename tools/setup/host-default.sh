# shellcheck shell=bash disable=SC2034,SC2154
# The default host: LAMMPS 4 Feb 2025 with MPI, built and run natively.

lammps_source=$cache/default/src
lammps_build=$cache/default/build
plugin_options=(-DCMAKE_PREFIX_PATH="$cache/highway/install;$cache/random123")
host_python=$cache/venv/bin/python
shared_memory_transport=vader

in_host() { "$@"; }

build_default_lammps() {
  cmake -S "$lammps_source/cmake" -B "$lammps_build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" -DBUILD_SHARED_LIBS=on -DBUILD_MPI=on \
    -DBUILD_OMP=on -DWITH_{JPEG,PNG,FFMPEG,CURL}=off -DFFT=KISS \
    -DCMAKE_PROJECT_lammps_INCLUDE="$checkout/cmake/PrecompileLammps.cmake" -DLAMMPS_IN_GROUPS=on \
    -DPKG_{PLUGIN,MANYBODY,PTM,BROWNIAN,MEAM,OPENMP,OPT,MOLECULE,KSPACE,RIGID,MC}=on
  build_configured_lammps
}

build_highway() {
  cmake -S "$cache/highway/src" -B "$cache/highway/build" -G Ninja -DCMAKE_BUILD_TYPE=Release \
    -DCMAKE_INSTALL_PREFIX="$cache/highway/install" -DCMAKE_POSITION_INDEPENDENT_CODE=on \
    -DHWY_ENABLE_{TESTS,EXAMPLES,CONTRIB}=off -DBUILD_TESTING=off
  cmake --build "$cache/highway/build" -j "$jobs" --target install
}

set_up_host() {
  need_packages g++ cmake ninja-build libopenmpi-dev openmpi-bin librandom123-dev libgtest-dev \
    libgmock-dev xz-utils curl
  need_commands c++ cmake ninja mpicxx mpiexec curl

  have apt-get || step random123-source "getting Random123" upstream_source \
    https://github.com/DEShawResearch/random123/archive/refs/tags/v1.14.0.tar.gz \
    effafd8656b18030b2a5b995cd3650c51a7c45052e6e1c21e48b9fa7a59d926e "$cache/random123"
  step highway-source "getting Highway" any_source highway trixie \
    https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz \
    7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343 "$cache/highway/src"
  step highway-build "building Highway" build_highway
  step default-source "getting LAMMPS 4 Feb 2025 (130 MB)" any_source lammps trixie \
    https://github.com/lammps/lammps/archive/patch_4Feb2025.tar.gz \
    a4cb0a58451d47ac31ee3e1f148d92f445298d6e27f2d06f161b9b4168d79eb1 "$lammps_source"
  step default-build "building LAMMPS in $cache, once (about 4 minutes on two cores)" \
    build_default_lammps
}
