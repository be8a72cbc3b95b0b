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

# Debian 12 has no Asterisk, so it comes from another suite.
unpack() {
  local packages=(asterisk asterisk-core-sounds-en-gsm)
  [ "$1" != bullseye ] || packages+=(asterisk-voicemail)
  test/support/unpack.sh "$cache/$1" "$1" "${packages[@]}"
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
