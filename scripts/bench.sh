#!/usr/bin/env bash
# Measures how soon a watcher's alerts land on a real chain, and its memory. Builds and installs what
# it lacks. docs/performance.md has the method; 100 rounds take about ten minutes.
#
# Usage: scripts/bench.sh [--rounds N] [--dev]    --dev measures an unoptimised build
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh

rounds=100 profile=release
while [ $# -gt 0 ]; do
  case $1 in
  --rounds)
    rounds=${2-}
    [[ $rounds =~ ^([2-9]|[1-9][0-9]+)$ ]] || die "--rounds takes a number from 2 up, not '$rounds'"
    shift
    ;;
  --dev) profile=dev ;;
  *) die "usage: scripts/bench.sh [--rounds N] [--dev]" ;;
  esac
  shift
done

need ps procps
build_lookout "$profile"
build_wasm contracts/lockstep tests/probe
cargo build --locked -p lookout-chain-tests --bin bench-watcher

trap chain_stop EXIT
chain_start normal
"$TARGET_DIR/debug/bench-watcher" "$rounds"
