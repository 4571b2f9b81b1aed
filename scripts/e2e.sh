#!/usr/bin/env bash
# Runs tests/chain: real `lookout` processes against a real chain, on loopback. Builds and installs
# what it lacks. A test that fails prints its watchers' logs.
#
# Usage: scripts/e2e.sh [FILTER...]    only the tests whose names hold a filter, such as "payoffs"
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh

# The tests mostly wait for blocks, so more can run at once than there are cores.
export RUST_TEST_THREADS=${RUST_TEST_THREADS:-4}

build_chain_tests
build_wasm contracts/{lockstep,sequential,commit-reveal,nitro-verifier,stale-feed,demo-feed,circuit-breaker} tests/probe

# Tests with this in their names get a chain of their own, as a call 500 deep takes 32 million gas.
LARGE=in_large_blocks

e2e() { cargo test --locked --workspace --test e2e -- --ignored "$@"; }

on_a_chain() {
  chain_start 200ms
  e2e "$@" || {
    say "--- the end of the chain's log"
    tail -n 40 "$CHAIN_DIR/chain.log" >&2
    die "tests failed on the chain"
  }
  chain_stop
}

trap chain_stop EXIT
on_a_chain --skip "$LARGE" "$@"
if [[ $(e2e --list "$@") == *"$LARGE"* ]]; then
  CHAIN_BLOCK_GAS=75000000
  on_a_chain "$LARGE"
fi
