#!/usr/bin/env bash
# Runs the tests of Kamailio's stock config on the Kamailio 6 of Debian sid, which is unpacked and not installed.
# Arguments are for vitest, in place of those files.
set -euo pipefail
cd "$(dirname "$0")/../.."
export KAMAILIO_ROOT=$PWD/node_modules/.cache/kamailio/sid
test/support/unpack.sh "$KAMAILIO_ROOT" sid kamailio kamailio-utils-modules kamailio-extra-modules
[ $# != 0 ] || set -- stock-config kamailio-
exec npx vitest run --project system "$@"
