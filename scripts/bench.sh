#!/usr/bin/env bash
# Measures watchers on a real chain. Builds and installs what it lacks. Each benchmark takes about
# eleven minutes, and fails if it misses a goal. tests/chain/src/bin/bench_*/main.rs have the goals and
# the methods.
#
# Usage: scripts/bench.sh [--rounds N] [--dev]             how soon alerts land at three latencies,
#                                                          and a watcher's requests and memory
#        scripts/bench.sh pause [--incidents N] [--dev]    the blocks from an incident to a paused market
#   --dev    measures an unoptimised build
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh

bench=watcher option=--rounds count=100 profile=release
if [ "${1-}" = pause ]; then
  bench=pause option=--incidents count=50
  shift
fi
while [ $# -gt 0 ]; do
  case $1 in
  "$option")
    count=${2-}
    [[ $count =~ ^([2-9]|[1-9][0-9]+)$ ]] || die "$option takes a number from 2 up, not '$count'"
    shift
    ;;
  --dev) profile=dev ;;
  *) die "usage: scripts/bench.sh [--rounds N] [--dev], or scripts/bench.sh pause [--incidents N] [--dev]" ;;
  esac
  shift
done

need ps procps
build_chain_tests
[ $profile = dev ] || build_lookout "$profile"
case $bench in
watcher)
  build_wasm contracts/lockstep tests/probe
  CHAIN_VALIDATORS=4
  ;;
pause) build_wasm contracts/{lockstep,sequential,commit-reveal,guardian,demo-market} tests/probe ;;
esac

trap chain_stop EXIT
chain_start normal
"$TARGET_DIR/debug/bench-$bench" "$count"
