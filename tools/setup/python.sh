# shellcheck shell=bash disable=SC2154
# A Python environment in the cache, filled only as far as a verb needs it.

venv=$cache/venv

need_venv_module() {
  python3 -c 'import ensurepip' 2>/dev/null || need_packages python3 python3-venv
  need_commands python3
}

make_venv() {
  rm -rf "$venv" "$cache"/stamps/pip-*
  python3 -m venv "$venv"
}

# The second argument only makes the step run again when the list changes.
pip_install() { "$venv/bin/python" -m pip install --disable-pip-version-check --no-compile -r "$1"; }

# need_python LIST...: names of files in tools/requirements.
need_python() {
  local list file
  need_venv_module
  [[ -x $venv/bin/python ]] || rm -f "$cache/stamps/venv"
  step venv "making a Python environment" make_venv
  for list in "$@"; do
    file=$cache/downloads/requirements-$list.txt
    cp "$checkout/tools/requirements/$list.txt" "$file"
    step "pip-$list" "installing Python packages ($list)" pip_install "$file" "$(<"$file")"
  done
}
