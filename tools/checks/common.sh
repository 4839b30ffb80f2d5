# shellcheck shell=bash disable=SC2034
# What the checks share. They run outside the Kokkos root, on the headers that ./run fetched.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cd "$checkout" || exit
# shellcheck source=tools/setup/common.sh
source tools/setup/common.sh

tracked() { git ls-files --cached --others --exclude-standard "$@"; }

install_catalogue() {
  rm -rf "$cache/catalogue"
  micromamba create --yes --prefix "$cache/catalogue" --channel conda-forge --no-deps iprpy-data
}

# NIST's catalogue of potentials.
need_catalogue() {
  need_commands micromamba
  step catalogue "getting the catalogue" install_catalogue
}

# For a plugin whose speed does not matter.
quick_build=(-DCMAKE_UNITY_BUILD=on -DCMAKE_CXX_FLAGS_RELEASE="-O0 -DHWY_COMPILE_ONLY_STATIC"
  -DCMAKE_PREFIX_PATH="$cache/highway/install")

# use_kokkos_headers SERIAL|CUDA|HIP: copies Kokkos's headers, configures the copy for that back end,
# and sets `kokkos_flags` to what a /kk source needs.
use_kokkos_headers() {
  local copy=$cache/kokkos/headers-$1 lammps=$cache/kokkos/src part folder
  [[ -d $lammps ]] || die "the Kokkos host is missing. Call ./run --kokkos build first."
  rm -rf "$copy"
  cp -r "$cache/kokkos/root/usr/include/kokkos" "$copy"
  sed -i '/#define KOKKOS_ENABLE_OPENMP$/d; /#define KOKKOS_ENABLE_SERIAL$/d' "$copy/KokkosCore_config.h"
  echo '#define KOKKOS_ENABLE_SERIAL' >>"$copy/KokkosCore_config.h"
  sed -i '/DESUL_ATOMICS_ENABLE_OPENMP/d' "$copy/desul/atomics/Config.hpp"
  for part in Fwd Declare; do
    sed -i '/_SERIAL.hpp/d; s/_OPENMP.hpp/_SERIAL.hpp/' "$copy/KokkosCore_Config_${part}Backend.hpp"
  done

  if [[ $1 != SERIAL ]]; then
    local settings=(ARCH_HOPPER ARCH_HOPPER90 'IMPL_ARCH_NVIDIA_GPU 90') setup=Cuda
    if [[ $1 == HIP ]]; then settings=('ARCH_AMD_GPU "gfx90a"' ARCH_AMD_GFX90A) setup=HIP; fi
    printf '#define KOKKOS_%s\n' "ENABLE_$1" "${settings[@]}" >>"$copy/KokkosCore_config.h"
    echo "#define DESUL_ATOMICS_ENABLE_$1" >>"$copy/desul/atomics/Config.hpp"
    echo "#include <setup/Kokkos_Setup_$setup.hpp>" >>"$copy/KokkosCore_Config_SetupBackend.hpp"
    echo "#include <fwd/Kokkos_Fwd_$1.hpp>" >>"$copy/KokkosCore_Config_FwdBackend.hpp"
    echo "#include <decl/Kokkos_Declare_$1.hpp>" >>"$copy/KokkosCore_Config_DeclareBackend.hpp"
  fi

  kokkos_flags=(-std=c++20 -Isrc -Iunittest -DMARTENSITE_KOKKOS -DOMPI_SKIP_MPICXX -DLAMMPS_SMALLBIG
    -DLMP_KOKKOS -DLMP_KOKKOS_DOUBLE_DOUBLE -DLMP_KOKKOS_LAYOUT_LEGACY)
  for folder in "$copy" "$lammps"/{src,src/KOKKOS,third_party} $(mpicxx --showme:incdirs); do
    kokkos_flags+=(-isystem "$folder")
  done
}

# configure_gpu_lammps CUDA|HIP FOLDER OPTION...: leaves a real LAMMPS build folder in FOLDER/lammps,
# for an installed Kokkos of that back end. That Kokkos is only headers, so LAMMPS cannot be built.
configure_gpu_lammps() {
  local flags='-extended-lambda;-Wext-lambda-captures-this;-arch=sm_90'
  [[ $1 == CUDA ]] || flags='-fno-gpu-rdc;-xhip;--offload-arch=gfx90a'
  use_kokkos_headers "$1"
  mkdir -p "$2/kokkos"
  echo 'set(PACKAGE_VERSION_COMPATIBLE TRUE)' >"$2/kokkos/KokkosConfigVersion.cmake"
  cat >"$2/kokkos/KokkosConfig.cmake" <<CONFIG
add_library(Kokkos::kokkos INTERFACE IMPORTED)
set_target_properties(Kokkos::kokkos PROPERTIES INTERFACE_COMPILE_OPTIONS "$flags"
  INTERFACE_INCLUDE_DIRECTORIES "$cache/kokkos/headers-$1")
CONFIG
  cmake -S "$cache/kokkos/src/cmake" -B "$2/lammps" -G Ninja -DCMAKE_CXX_STANDARD=20 \
    -DBUILD_OMP=off -DDOWNLOAD_POTENTIALS=off -DEXTERNAL_KOKKOS=on -DKokkos_DIR="$2/kokkos" \
    -DPKG_{PLUGIN,KOKKOS}=on "${@:3}"
}

# It must have its entry point, and take Kokkos from LAMMPS: a second copy ends in a double free.
inspect_gpu_plugin() {
  local symbols
  symbols=$(nm --dynamic --demangle "$1")
  grep -q ' T lammpsplugin_init$' <<<"$symbols" || die "$1 has no entry point."
  grep -q ' w Kokkos::fence(' <<<"$symbols" || die "$1 does not take Kokkos from LAMMPS."
  if grep -E ' [TW] Kokkos::(initialize|finalize|fence)\(' <<<"$symbols" ||
    readelf --dynamic "$1" | grep -i 'NEEDED.*kokkos'; then
    die "$1 has a Kokkos of its own."
  fi
}
