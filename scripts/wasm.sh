#!/usr/bin/env bash
# Builds optimised Wasm into artifacts/, checks that a chain will load it, and writes checksums.
# A contract under tests/ goes to target/test-wasm/ instead, so that it is never released.
# Installs what it lacks.
#
# Usage: scripts/wasm.sh [--pinned] [FOLDER...]    such as contracts/lockstep; by default every contract
#
# Only the pinned compiler and optimiser give a release's checksums. With others it warns, and with
# --pinned it refuses.
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/compile.sh

CHECK_VERSION=3.0.10
CHECK=$LOOKOUT_CACHE/tools/bin/cosmwasm-check
# Chains refuse code over 800 KB by default. The protocols keep to a tighter budget.
CHAIN_LIMIT=800000
PROTOCOL_LIMIT=450000
# What a chain with CosmWasm 1.5 offers.
OLD_CAPABILITIES=iterator,staking,stargate,cosmwasm_1_1,cosmwasm_1_2,cosmwasm_1_3,cosmwasm_1_4

install_checker() {
  [ -x "$CHECK" ] && "$CHECK" --version | grep -qF "$CHECK_VERSION" && return
  say "Installing cosmwasm-check $CHECK_VERSION into $LOOKOUT_CACHE/tools; this takes some minutes"
  cargo install --locked --debug cosmwasm-check --version "$CHECK_VERSION" --root "$LOOKOUT_CACHE/tools"
}

check_tools() {
  local differences
  differences=$(unpinned_tools)
  [ -n "$differences" ] || return 0
  [ -z "$pinned" ] || die "these tools would not give a release's checksums."$'\n'"$differences"
  say "warning: these tools will not give a release's checksums."$'\n'"$differences"
}

# Prints where the Wasm of the contract in a folder goes.
artifact() {
  local into=artifacts
  [ ! "$1/.." -ef tests ] || into=$TARGET_DIR/test-wasm
  echo "$into/$(basename "$1").wasm"
}

build() {
  local wasm
  wasm=$(artifact "$1")
  mkdir -p "$(dirname "$wasm")"
  compile_wasm "lookout-$(basename "$1")" wasm "$build_folder" "$wasm"
}

check() {
  local wasm limit=$CHAIN_LIMIT size
  wasm=$(artifact "$1")
  case $(basename "$1") in lockstep | sequential | commit-reveal) limit=$PROTOCOL_LIMIT ;; esac
  "$CHECK" --available-capabilities "$OLD_CAPABILITIES,cosmwasm_2_0" "$wasm" >&2
  # There a reply carries no payload, so one failing subscriber would revert every alert.
  if "$CHECK" --available-capabilities "$OLD_CAPABILITIES" "$wasm" >/dev/null 2>&1; then
    die "a chain with CosmWasm 1.5 would load $wasm; turn on cosmwasm-std's feature cosmwasm_2_0"
  fi
  size=$(wc -c <"$wasm")
  [ "$size" -lt "$limit" ] || die "$wasm is $size bytes, and its limit is $limit"
  printf '%8d bytes  %s\n' "$size" "$wasm"
}

pinned=
if [ "${1-}" = --pinned ]; then pinned=yes && shift; fi
[ $# -gt 0 ] || set -- contracts/*
for folder in "$@"; do
  [ -f "$folder/Cargo.toml" ] || die "$folder is not a contract's folder, such as contracts/lockstep"
done
find_compiler
check_tools
install_checker
# Spelt as the compiler will see it.
build_folder=$(mkdir -p "$TARGET_DIR/wasm-build" && cd "$TARGET_DIR/wasm-build" && pwd -P)
hide_folders "$build_folder"
for folder in "$@"; do build "$folder"; done
for folder in "$@"; do check "$folder"; done
write_checksums artifacts
