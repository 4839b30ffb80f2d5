# shellcheck shell=bash disable=SC2154
# Builds the plugin for the chosen host, and makes that host find it.

# Each checkout, host and kind of build has a folder of its own.
plugin_build=$cache/plugin/$host-$(cksum <<<"$checkout $sanitize" | cut -d ' ' -f 1)

configure_plugin() { in_host cmake -S "$checkout" -B "$plugin_build" -G Ninja "$@"; }

build_if_changed() {
  local plan
  plan=$(in_host ninja -C "$plugin_build" -n "$1" 2>&1) || true
  [[ $plan != *"no work to do"* ]] || return 0
  say "building $2"
  logged "${plugin_build##*/}-build" in_host ninja -C "$plugin_build" -j "$jobs" "$1"
}

# build_plugin martensiteplugin|all
build_plugin() {
  local name=${plugin_build##*/} what="the plugin" options=()
  [[ $1 == all ]] && what="the tests"
  if [[ $sanitize == ON ]]; then
    options=(-DCMAKE_CXX_FLAGS_RELEASE="-O1 -g1 $few_instruction_sets")
  elif [[ $host == default ]]; then
    options=(-DMARTENSITE_TEST_PYTHON="$host_python")
  fi
  [[ -f $plugin_build/build.ninja ]] || rm -f "$cache/stamps/$name"
  step "$name" "configuring the plugin" configure_plugin -DMARTENSITE_TESTS=ON -DCMAKE_UNITY_BUILD=on \
    -DLAMMPS_SOURCE_DIR="$lammps_source" -DLAMMPS_BUILD_DIR="$lammps_build" \
    -DMARTENSITE_SANITIZE="$sanitize" "${options[@]}" "${plugin_options[@]}"
  locked "$name" build_if_changed "$1" "$what"
}

export_environment() {
  export LAMMPS_SOURCE_DIR=$lammps_source LAMMPS_BUILD_DIR=$lammps_build
  export LAMMPS_PLUGIN_PATH=$plugin_build${LAMMPS_PLUGIN_PATH:+:$LAMMPS_PLUGIN_PATH}
  export LAMMPS_POTENTIALS=$lammps_source/potentials:$checkout/potentials${LAMMPS_POTENTIALS:+:$LAMMPS_POTENTIALS}
  export LD_LIBRARY_PATH=$lammps_build${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  export PYTHONPATH=$lammps_source/python:$checkout/python${PYTHONPATH:+:$PYTHONPATH}
  # Bytecode goes to the cache. Without it, each start of Python would compile Matplotlib and SciPy.
  export PYTHONPYCACHEPREFIX=$cache/bytecode
  unset PYTHONDONTWRITEBYTECODE
  export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1} OMP_PROC_BIND=${OMP_PROC_BIND:-false}

  # Open MPI: stay on shared memory, and allow root and more ranks than cores.
  export OMPI_MCA_btl=${OMPI_MCA_btl:-self,$shared_memory_transport} OMPI_MCA_pml=${OMPI_MCA_pml:-ob1}
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
  # A single rank needs no daemon, and starts sooner without.
  export OMPI_MCA_ess_singleton_isolated=1
}

# on_ranks COMMAND...: in the host, under MPI if --np asks for it.
on_ranks() {
  if ((${ranks:-1} > 1)); then in_host mpiexec -n "$ranks" "$@"; else in_host "$@"; fi
}
