# shellcheck shell=bash disable=SC2154
# Wheels and conda packages: a plugin for each by -DLAMMPS_EXECUTABLE, then each plugin in each host.

declare -A installed=(
  [wheel-2023]=2023.8.2.3.1 [wheel-2024]=2024.8.29.3.0 [wheel-2025-u0]=2025.7.22.0.2
  [wheel-2025-u1]=2025.7.22.1.0 [wheel-2025-u2]=2025.7.22.2.0 [wheel-2025-u4]=2025.7.22.4.0
  [conda-2024]=2024.08.29 [conda-2025-serial]='2025.07.22=*nompi*'
  [conda-2025-openmpi]='2025.07.22=*openmpi_3')

install_host() {
  if [[ $1 == wheel-* ]]; then
    python3 -m venv "$home/$1"
    "$home/$1/bin/pip" install --no-compile "lammps==$2" mpich
  else
    micromamba create --yes --prefix "$home/$1" --channel conda-forge "lammps=$2"
  fi
}

# The build ends with the trial run, and fails if that does.
build_for_host() {
  cmake -S . -B "$home/plugin-$1" -G Ninja -DLAMMPS_EXECUTABLE="$home/$1/bin/lmp" "${quick_build[@]}"
  cmake --build "$home/plugin-$1" -j "$jobs"
}

# trial PLUGIN COMMAND...: prints "works" or "refused", and fails on anything else.
trial() {
  local output status=0
  output=$(cd cmake/trial && timeout 120 "${@:2}" -log none -nocite -var plugin "'$1'" \
    -in in.trial 2>&1 </dev/null) || status=$?
  if ((status == 0)) && [[ $output == *"trial: right"* ]]; then
    echo works
  elif ((status == 1)) && grep -qE '^  .*(built for|moved|missing|elsewhere)' <<<"$output"; then
    echo refused
  else
    die "$1 in ${*:2} ended with status $status: $output"
  fi
}

check_installed() {
  local name host names verdict works
  local -A plugins programs
  need_commands micromamba
  export OMP_NUM_THREADS=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_pml=ob1 OMPI_MCA_btl=^tcp,openib,ofi,uct
  for name in "${!installed[@]}"; do
    step "host-$name" "installing $name" install_host "$name" "${installed[$name]}"
    say "building for $name"
    logged "plugin-$name" build_for_host "$name"
    plugins[$name]=$home/plugin-$name/martensiteplugin.so programs[$name]=$home/$name/bin/lmp
  done
  plugins[source-2025]=$(./run build)/martensiteplugin.so
  programs[source-2025]=$cache/default/build/lmp

  mapfile -t names < <(printf '%s\n' "${!plugins[@]}" | sort)
  printf '%-20s %s\n' 'plugin for' 'works in (every other host refuses it, and says why)'
  for name in "${names[@]}"; do
    works=''
    for host in "${names[@]}"; do
      verdict=$(trial "${plugins[$name]}" "${programs[$host]}")
      [[ $verdict == works || $host != "$name" ]] || die "$name refuses its own plugin."
      [[ $verdict == refused ]] || works+=" $host"
    done
    printf '%-20s%s\n' "$name" "$works"
  done

  for name in conda-2024 conda-2025-openmpi wheel-2025-u4; do
    verdict=$(trial "${plugins[$name]}" "$home/$name/bin/mpiexec" -n 2 "${programs[$name]}")
    [[ $verdict == works ]] || die "$name refuses its own plugin on 2 ranks."
    echo "$name on 2 ranks: works"
  done
}
