#!/usr/bin/env bash
# Runs tests/chain: real `lookout` processes against a real chain, on loopback. Builds and installs
# what it lacks. A test that fails prints its watchers' logs.
#
# Usage: scripts/e2e.sh [FILTER...]    only the tests whose names hold a filter, such as "payoffs"
#
# LOOKOUT_SEED and LOOKOUT_ROUNDS vary and lengthen the tests in endpoints::random.
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/published.sh

# The tests mostly wait for blocks, so more can run at once than there are cores.
export RUST_TEST_THREADS=${RUST_TEST_THREADS:-4}

build_chain_tests
build_wasm contracts/* tests/probe
mars_wasm
cw20_wasm
cw3_wasm

# Tests with this in their names get a chain of their own, as a call 500 deep takes 32 million gas.
LARGE=in_large_blocks
# These have narrow windows and fill blocks, so they run one at a time, at the chain's own pace.
QUIET=on_a_quiet_chain
# These weigh an endpoint's delays against the chain's own pace. They fill no blocks, and run side by side.
PACED=^endpoints::
# Each of these runs four or five watchers, so fewer of them run at once.
CROWDED=^endpoints::random
# These count the blocks from a breach to a pause, so they run at the chain's own pace.
STATE=^state::
# These get a second chain, of four validators. They change its validator set, so they run one at a time.
TWO=on_two_chains

e2e() { cargo test --locked --workspace --test e2e -- --ignored "$@"; }

# on_a_chain PACE PATTERN [OTHER_PACE]: runs those of the chosen tests that match, and have not run yet.
# With OTHER_PACE, a second chain runs beside the first.
on_a_chain() {
  local names
  names=$(grep -E "$2" <<<"$chosen") || return 0
  chosen=$(grep -Ev "$2" <<<"$chosen") || true
  [ $# = 2 ] || chain_start_other "$3"
  chain_start "$1"
  # shellcheck disable=SC2086 # Each name is an argument.
  e2e --exact $names || {
    say "--- the end of the chain's log"
    tail -n 40 "$CHAIN_DIR/chain.log" >&2
    if [ -n "$CHAIN_OTHER_DIR" ]; then
      say "--- the end of the other chain's log"
      tail -n 40 "$CHAIN_OTHER_DIR/chain.log" >&2
    fi
    die "tests failed on the chain"
  }
  chain_stop
}

chosen=$(e2e --list "$@" | sed -n 's/: test$//p')
[ -n "$chosen" ] || die "no test's name holds $*"
trap chain_stop EXIT
RUST_TEST_THREADS=1 on_a_chain 200ms "$TWO" normal
CHAIN_BLOCK_GAS=75000000 on_a_chain 200ms "$LARGE"
RUST_TEST_THREADS=1 on_a_chain normal "$QUIET"
RUST_TEST_THREADS=2 on_a_chain normal "$CROWDED"
RUST_TEST_THREADS=$((2 * RUST_TEST_THREADS)) on_a_chain normal "$PACED"
on_a_chain normal "$STATE"
on_a_chain 200ms .
