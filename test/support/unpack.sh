#!/usr/bin/env bash
# unpack.sh FOLDER SUITE PACKAGE...
# Unpacks packages of another Debian suite, with all the libraries that they need, from the mirror that apt uses.
# It installs nothing, and does nothing if the folder is there already.
set -euo pipefail
folder=$1 suite=$2 work=$1.partial
shift 2
[ ! -d "$folder" ] || exit 0
own_suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
read -r mirror < <(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $own_suite")
echo "Unpacking $1 from Debian $suite" >&2

# This apt has a tree of its own, in which nothing is installed.
rm -rf "$work"
mkdir -p "$work"/{etc/apt/preferences.d,var/lib/apt/lists/partial,var/cache/apt/archives/partial,root}
touch "$work/status"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$work/etc/apt/sources.list"
own=(-qq -o "Dir=$work" -o "Dir::State::status=$work/status" -o APT::Sandbox::User="$(id -un)")
apt-get "${own[@]}" update --error-on=any
apt-get "${own[@]}" install --yes --download-only --no-install-recommends "$@"
find "$work/var/cache/apt/archives" -name '*.deb' -print0 | xargs -0 -I {} dpkg --extract {} "$work/root"
mv "$work/root" "$folder"
rm -rf "$work"
