# shellcheck shell=bash disable=SC2034
# What the checks share. They run outside the Kokkos root, on the headers that ./run fetched.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cd "$checkout" || exit
# shellcheck source=tools/setup/common.sh
source tools/setup/common.sh

tracked() { git ls-files --cached --others --exclude-standard "$@"; }

# use_kokkos_headers SERIAL|CUDA: copies Kokkos's headers, configures the copy for that back end,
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

  if [[ $1 == CUDA ]]; then
    printf '#define KOKKOS_%s\n' ENABLE_CUDA ARCH_AMPERE ARCH_AMPERE80 'IMPL_ARCH_NVIDIA_GPU 80' \
      >>"$copy/KokkosCore_config.h"
    echo '#define DESUL_ATOMICS_ENABLE_CUDA' >>"$copy/desul/atomics/Config.hpp"
    echo '#include <setup/Kokkos_Setup_Cuda.hpp>' >>"$copy/KokkosCore_Config_SetupBackend.hpp"
    echo '#include <fwd/Kokkos_Fwd_CUDA.hpp>' >>"$copy/KokkosCore_Config_FwdBackend.hpp"
    echo '#include <decl/Kokkos_Declare_CUDA.hpp>' >>"$copy/KokkosCore_Config_DeclareBackend.hpp"
  fi

  kokkos_flags=(-std=c++20 -Isrc -Iunittest -DMARTENSITE_KOKKOS -DOMPI_SKIP_MPICXX -DLAMMPS_SMALLBIG
    -DLMP_KOKKOS -DLMP_KOKKOS_DOUBLE_DOUBLE -DLMP_KOKKOS_LAYOUT_LEGACY)
  for folder in "$copy" "$lammps"/{src,src/KOKKOS,third_party} $(mpicxx --showme:incdirs); do
    kokkos_flags+=(-isystem "$folder")
  done
}
