#!/usr/bin/env bash
# Checks the TypeScript, then tests against a real chain, on loopback: the client, packed and installed
# elsewhere, and the page, in headless Chromium. Screenshots go to target/screenshots/. Builds and
# installs what it lacks, apart from Node.js. LOOKOUT_CHROMIUM names another browser binary.
#
# Usage: scripts/dashboard.sh
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/dashboard.sh
source scripts/lib/released.sh

[ $# = 0 ] || die "usage: scripts/dashboard.sh"

dashboard_install
npm --prefix "$CLIENT" run check
npm --prefix "$DASHBOARD" run check
npm --prefix "$DASHBOARD" run build

[ -n "${LOOKOUT_CHROMIUM-}" ] || need chromium
LOOKOUT_CHROMIUM=${LOOKOUT_CHROMIUM:-$(command -v chromium)}
export LOOKOUT_CHROMIUM LOOKOUT_SCREENSHOTS=$TARGET_DIR/screenshots
build_wasm contracts/* tests/probe
build_chain_tests
released_wasm
export LOOKOUT_RELEASED_WASM=$RELEASED/artifacts

trap chain_stop EXIT
chain_start 200ms
npm --prefix "$CLIENT" test
npm --prefix "$DASHBOARD" test
