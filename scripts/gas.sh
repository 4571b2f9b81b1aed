#!/usr/bin/env bash
# Measures the gas of every message on a real chain, on loopback, and writes target/gas.json. Builds and
# installs what it lacks. It fails if a figure misses its goal. tests/chain/examples/gas has the goals
# in goals.rs, and the method in main.rs.
#
# Usage: scripts/gas.sh [--check | --record]
#   --check     fails if a figure is more than 3% above the one in tests/chain/gas.json
#   --record    also measures 10,000 nodes, and rewrites that file and the manual's tables
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh

mode=${1---measure}
case $#$mode in 0--measure | 1--check | 1--record) ;; *) die "usage: scripts/gas.sh [--check | --record]" ;; esac

build_chain_tests
build_wasm contracts/{lockstep,sequential,commit-reveal,nitro-verifier,guardian,state-validator,payroll} tests/probe

trap chain_stop EXIT
# A long past leaves room to move round 0 back by whole rounds of 10,000 slots.
CHAIN_FIRST_HEIGHT=90000000
chain_start 100ms
"$TARGET_DIR/debug/examples/gas" "$TARGET_DIR/gas.json" "${mode#--}"
