# shellcheck shell=bash disable=SC2154
# Downloads: from Debian's signed archive where there is one, otherwise from upstream by checksum.

debian_keyring=/usr/share/keyrings/debian-archive-keyring.gpg

# The mirror that this system takes Debian from; nothing on other systems.
debian_mirror() {
  have apt-get && [[ -f $debian_keyring ]] || return 0
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
    awk '$1 ~ /\/debian\/?$/ && $2 !~ /-/ && $3 == "main" && !found { print $1; found = 1 }'
}

# debian_download FOLDER deb|deb-src SUITE ARGUMENT...: apt-get with a private source list and
# state, which leaves the system's own untouched.
debian_download() {
  local folder=$1 kind=$2 suite=$3 state=$cache/apt/$2-$3
  shift 3
  mkdir -p "$state/lists/partial" "$state/cache/archives/partial"
  echo "$kind [signed-by=$debian_keyring] $(debian_mirror) $suite main" >"$state/sources.list"
  local private=(-o "Dir::Etc::sourcelist=$state/sources.list" -o Dir::Etc::sourceparts=-
    -o "Dir::State::lists=$state/lists" -o "Dir::Cache=$state/cache")
  apt-get "${private[@]}" update
  rm -rf "$folder"
  mkdir -p "$folder"
  (cd "$folder" && apt-get "${private[@]}" "$@")
}

# unpack ARCHIVE FOLDER: with or without a top folder in the archive.
unpack() {
  local staging=$2.unpacking
  rm -rf "$2" "$staging"
  mkdir -p "$staging"
  tar -xf "$1" -C "$staging" --no-same-owner
  local entries=("$staging"/*)
  if ((${#entries[@]} == 1)); then mv "${entries[0]}" "$2"; else mv "$staging" "$2"; fi
  rm -rf "$staging"
}

# debian_source PACKAGE SUITE FOLDER
debian_source() {
  local downloads=$cache/downloads/$1-$2
  debian_download "$downloads" deb-src "$2" source --download-only --tar-only "$1"
  unpack "$downloads"/*.orig.tar.* "$3"
}

# upstream_source URL SHA256 FOLDER
upstream_source() {
  local archive=$cache/downloads/$2.tar.gz found
  curl --fail --location --retry 3 --output "$archive" "$1"
  found=$(cmake -E sha256sum "$archive")
  if [[ ${found%% *} != "$2" ]]; then
    echo "$1 has the checksum ${found%% *}, not $2"
    return 1
  fi
  unpack "$archive" "$3"
}

# any_source PACKAGE SUITE URL SHA256 FOLDER
any_source() {
  if [[ -n $(debian_mirror) ]]; then
    debian_source "$1" "$2" "$5"
  else
    upstream_source "$3" "$4" "$5"
  fi
}
