# shellcheck shell=bash disable=SC2154
# The route of `pip install .`, in an environment of its own for each checkout.

wheel_name=wheel-$(cksum <<<"$checkout" | cut -d ' ' -f 1)
wheel_venv=$cache/$wheel_name

# The argument only makes the step run again when a source changes.
install_wheel() {
  unset PYTHONPATH
  [[ -x $wheel_venv/bin/pip ]] || python3 -m venv "$wheel_venv"
  CMAKE_BUILD_PARALLEL_LEVEL=$jobs "$wheel_venv/bin/pip" install --disable-pip-version-check \
    --no-compile "$checkout"
}

wheel_sources() {
  (cd "$checkout" && find CMakeLists.txt pyproject.toml cmake src python/martensite transformations examples \
    -type f -not -name '*.pyc' -not -name 'log.*' -exec cksum {} + | sort | cksum)
}

# demo_from_wheel [FOLDER] [LAMMPS SWITCH...]
demo_from_wheel() {
  local folder=demo-output
  if [[ ${1:--} != -* ]]; then folder=$1 && shift; fi
  have c++ || need_packages g++
  need_commands c++
  need_venv_module
  [[ -x $wheel_venv/bin/martensite ]] || rm -f "$cache/stamps/$wheel_name"
  step "$wheel_name" "installing LAMMPS's wheel and building the plugin (about two minutes)" \
    install_wheel "$(wheel_sources)"
  # These may name another LAMMPS, such as that of ./run python.
  unset LAMMPS_PLUGIN_PATH PYTHONPATH
  "$wheel_venv/bin/martensite" demo "$folder" --np "${ranks:-1}" -- "$@"
}
