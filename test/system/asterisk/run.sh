#!/usr/bin/env bash
# Runs a command beside a real Asterisk, in a network namespace that has only loopback.
# Asterisk opens sockets on every interface, whatever it is bound to, so it must never see another one.
#
# The installed asterisk is used if there is one. Otherwise Debian's is unpacked, and nothing is installed.
# ASTERISK_SUITE=sid or ASTERISK_SUITE=bullseye chooses one of Debian's.
set -euo pipefail
cd "$(dirname "$0")/../../.."
export PATH=$PATH:/usr/sbin:/sbin
cache=$PWD/node_modules/.cache/asterisk

# Debian 12 has no Asterisk, so it comes from another suite of the mirror that apt uses, with all the libraries it needs.
unpack() {
  local suite=$1 work=$cache/$1.partial mirror packages=(asterisk asterisk-core-sounds-en-gsm)
  [ ! -d "$cache/$suite" ] || return 0
  [ "$suite" != bullseye ] || packages+=(asterisk-voicemail)
  local own_suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  read -r mirror < <(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $own_suite") || return 1
  echo "Unpacking Asterisk from Debian $suite" >&2

  # This apt has a tree of its own, in which nothing is installed.
  rm -rf "$work"
  mkdir -p "$work"/{etc/apt/preferences.d,var/lib/apt/lists/partial,var/cache/apt/archives/partial,root}
  touch "$work/status"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$work/etc/apt/sources.list"
  local own=(-qq -o "Dir=$work" -o "Dir::State::status=$work/status" -o APT::Sandbox::User="$(id -un)")
  apt-get "${own[@]}" update --error-on=any || return 1
  apt-get "${own[@]}" install --yes --download-only --no-install-recommends "${packages[@]}" || return 1
  find "$work/var/cache/apt/archives" -name '*.deb' -print0 | xargs -0 -I {} dpkg --extract {} "$work/root" || return 1
  mv "$work/root" "$cache/$suite" && rm -rf "$work"
}

if [ -n "${ASTERISK_SUITE:-}" ]; then
  unpack "$ASTERISK_SUITE"
  ASTERISK_ROOT=$cache/$ASTERISK_SUITE
elif [ -x /usr/sbin/asterisk ]; then ASTERISK_ROOT=/
# sid changes every day, and bullseye will leave the mirrors, so each stands in for the other.
elif unpack sid; then ASTERISK_ROOT=$cache/sid
elif unpack bullseye; then ASTERISK_ROOT=$cache/bullseye
else
  echo 'Asterisk is not installed, and could not be had from Debian.' >&2
  exit 1
fi

export ASTERISK_ROOT
exec unshare --net --map-root-user sh -c 'ip link set lo up && exec "$@"' - "$@"
