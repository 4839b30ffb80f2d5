# shellcheck shell=bash disable=SC2034
# Helpers for every set-up step: the cache, messages, resumable steps and system packages.

cache=${MARTENSITE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/martensite}
mkdir -p "$cache/stamps" "$cache/logs" "$cache/downloads"
cache=$(cd "$cache" && pwd -P)
jobs=${MARTENSITE_JOBS:-$(getconf _NPROCESSORS_ONLN)}

# For a build that runs on this machine alone. SSE4 has the lanes of SSE2, so it shows nothing new.
few_instruction_sets="-DHWY_BROKEN_TARGETS=HWY_SSE4"
grep -qsw avx512f /proc/cpuinfo || few_instruction_sets+=+HWY_AVX3

say() { printf 'martensite: %s\n' "$*" >&2; }
die() { say "error: $*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

# Copies a build's output to a log, and shows one line of ninja's count per 5%.
progress() {
  local line shown=0 percent
  tee "$1" | while IFS= read -r line; do
    [[ $line =~ ^\[([0-9]+)/([0-9]+)\] ]] || continue
    percent=$((100 * BASH_REMATCH[1] / BASH_REMATCH[2]))
    if ((percent >= shown + 5)); then
      shown=$percent
      say "  $percent% (${BASH_REMATCH[1]} of ${BASH_REMATCH[2]})"
    fi
  done
}

# logged NAME COMMAND...: runs it quietly, and shows the end of its log if it fails.
logged() {
  local log=$cache/logs/$1.log status
  shift
  # Not `if ! command`: bash would then ignore failures inside a function.
  set +e
  (set -e; "$@") </dev/null 2>&1 | progress "$log"
  status=${PIPESTATUS[0]}
  set -e
  ((status == 0)) && return
  tail -n 40 "$log" >&2
  die "that step failed. Its log is $log; the same command resumes here."
}

# locked NAME COMMAND...: keeps two calls of ./run out of the same step.
locked() {
  (
    if have flock; then flock 9; fi
    shift
    "$@"
  ) 9>"$cache/stamps/$1.lock"
}

# step NAME MESSAGE FUNCTION [ARGUMENT...]: runs a function until it has succeeded once.
# A change of its text or its arguments runs it again.
step() { locked "$1" step_unless_done "$@"; }

step_unless_done() {
  local name=$1 message=$2 stamp=$cache/stamps/$1 recipe
  shift 2
  recipe=$(declare -f "$1"; printf '%s\n' "$@")
  [[ -f $stamp && $(<"$stamp") == "$recipe" ]] && return
  say "$message"
  rm -f "$stamp"
  logged "$name" "$@"
  printf '%s\n' "$recipe" >"$stamp"
}

# Another version of LAMMPS may have sources that cannot be compiled in one group.
# shellcheck disable=SC2154
build_configured_lammps() {
  in_host cmake --build "$lammps_build" -j "$jobs" && return
  in_host cmake -DLAMMPS_IN_GROUPS=off "$lammps_build"
  in_host cmake --build "$lammps_build" -j "$jobs"
}

as_root() {
  if ((EUID == 0)); then "$@"; else sudo -n "$@"; fi
}

may_be_root() { ((EUID == 0)) || { have sudo && sudo -n true 2>/dev/null; }; }

apt_install() {
  as_root apt-get update
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

# need_packages PACKAGE...: installs those of these Debian packages that are missing.
need_packages() {
  have apt-get || return 0
  local package installed missing=()
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  may_be_root || die "system packages are missing. Install them, then call ./run again:
    sudo apt-get install ${missing[*]}"
  say "installing ${missing[*]}"
  locked apt logged apt apt_install "${missing[@]}"
}

need_commands() {
  local command
  for command in "$@"; do
    have "$command" || die "'$command' is missing. Install it with your package manager."
  done
}
