#!/usr/bin/env bash
# enter-root.sh ROOT DIRECTORY SHARED... -- COMMAND...
# Runs a command in a chroot that sees the shared folders under their own names. Call it under
# `unshare --mount`, so that the mounts end with it.
set -euo pipefail

root=$1 directory=$2
shift 2
for system in proc dev sys; do mount --rbind "/$system" "$root/$system"; done
while [[ $1 != -- ]]; do
  if [[ $1 != / ]]; then
    mkdir -p "$root$1"
    mount --bind "$1" "$root$1"
  fi
  shift
done
shift
exec chroot "$root" /usr/bin/env --chdir="$directory" LC_ALL=C.UTF-8 \
  PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
