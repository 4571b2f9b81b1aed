#!/usr/bin/env bash
# Checks the TypeScript, then tests the client and the page against a real chain, on loopback, in
# headless Chromium. Screenshots go to target/screenshots/. Builds and installs what it lacks, apart
# from Node.js. LOOKOUT_CHROMIUM names another browser binary.
#
# Usage: scripts/dashboard.sh
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/dashboard.sh

[ $# = 0 ] || die "usage: scripts/dashboard.sh"

dashboard_install
npm --prefix "$DASHBOARD" run check
npm --prefix "$DASHBOARD" run build

[ -n "${LOOKOUT_CHROMIUM-}" ] || need chromium
LOOKOUT_CHROMIUM=${LOOKOUT_CHROMIUM:-$(command -v chromium)}
export LOOKOUT_CHROMIUM LOOKOUT_SCREENSHOTS=$TARGET_DIR/screenshots
build_wasm contracts/* tests/probe

trap chain_stop EXIT
chain_start 200ms
npm --prefix "$DASHBOARD" test
