# shellcheck shell=bash disable=SC2154
# The verbs of ./run. The host is set up, and the plugin built.

verb_build() { echo "$plugin_build"; }

verb_lmp() { on_ranks "$lammps_build/lmp" "$@"; }
