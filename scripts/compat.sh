#!/usr/bin/env bash
# Holds this checkout to the last release, which scripts/lib/released.sh names. Builds and installs
# what it lacks; the release is built once, in the cache.
#
# Usage: scripts/compat.sh [PART...]    by default every part
#
#   formats     the released snapshots are unchanged, and the JSON schemas only grew; builds nothing
#   api         cargo-semver-checks finds no break in a library crate
#   contracts   on a chain: today's `lookout` on the released Wasm, and migration in mid-round
#   programs    on a chain: the released `lookout` on today's Wasm, and today's watcher taking over
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/released.sh

SEMVER_VERSION=0.51.0
SEMVER=$LOOKOUT_CACHE/tools/bin/cargo-semver-checks
# The tests mostly wait for blocks, so more can run at once than there are cores.
export RUST_TEST_THREADS=${RUST_TEST_THREADS:-4}

part_formats() {
  local snapshots=tests/migration/snapshots old name breaks
  need jq
  released_export "$scratch" schema "$snapshots"
  for old in "$scratch/$snapshots"/*; do
    diff -ru "$old" "${old#"$scratch"/}" || die "a released snapshot must never change"
  done
  breaks=$(for old in "$scratch"/schema/*.json; do
    name=${old#"$scratch"/}
    [ -f "$name" ] || die "$name is gone"
    jq -nr --slurpfile old "$old" --slurpfile new "$name" -f scripts/lib/schema-breaks.jq |
      sed "s|^|$name: |" || exit
  done)
  [ -z "$breaks" ] || die "these changes break programs written for $RELEASED_VERSION:"$'\n'"$breaks"
}

install_semver_checks() {
  [ -x "$SEMVER" ] && "$SEMVER" --version | grep -qF "$SEMVER_VERSION" && return
  say "Installing cargo-semver-checks $SEMVER_VERSION into $LOOKOUT_CACHE/tools; this takes some minutes"
  cargo install --locked --debug cargo-semver-checks --version "$SEMVER_VERSION" --root "$LOOKOUT_CACHE/tools"
}

# Prints the other Lookout crates whose items a rustdoc JSON file re-exports and does not hold.
reexported_crates() {
  jq -r '.paths as $paths | .index[] | select(.visibility == "public") | .inner.use.id // empty
    | $paths[tostring] // empty | select(.crate_id != 0) | .path[0] | select(startswith("lookout_"))' "$1" | sort -u
}

# with_reexports CRATE OUTPUT: writes a crate's rustdoc JSON, with the items that it re-exports from
# other Lookout crates put inside it.
with_reexports() {
  local output=$2 other others
  cp "$TARGET_DIR/doc/$1.json" "$output"
  # What is put inside may itself re-export. A way down through the crates is far shorter than this.
  for _ in {1..8}; do
    others=$(reexported_crates "$output")
    [ -n "$others" ] || return 0
    for other in $others; do
      jq -c --slurpfile other "$TARGET_DIR/doc/$other.json" -f scripts/lib/inline-crate.jq "$output" >"$output.new"
      mv "$output.new" "$output"
    done
  done
  die "cannot find what $1 re-exports from $others"
}

# Only the release's crates are checked, so a new one needs no entry anywhere.
part_api() {
  local rustdoc=$PWD/scripts/lib/rustdoc-json.sh baseline library crate broken=()
  # Left to itself, cargo-semver-checks would compile the dependencies once for each crate and side.
  local describe=(env "RUSTDOC=$rustdoc" cargo doc --locked --workspace --lib --no-deps --all-features)
  need jq
  install_semver_checks
  released_unpack
  rm -f "$TARGET_DIR"/doc/lookout_*.json
  "${describe[@]}"
  # The JSON's format changes with the compiler.
  baseline=$RELEASED/api/$(rustc --version | cut -d ' ' -f 2)
  if [ ! -d "$baseline" ]; then
    released_seed debug api/debug
    in_released "${describe[@]}" --target-dir target/api
    mkdir -p "$RELEASED/api"
    mv "$RELEASED/target/api/doc" "$baseline"
    rm -rf "$RELEASED/target/api"
  fi
  for library in "$RELEASED"/{packages,contracts}/*/src/lib.rs; do
    crate=lookout-$(basename "${library%/src/lib.rs}")
    say "--- $crate"
    with_reexports "${crate//-/_}" "$scratch/current.json"
    # Below 1.0, the version numbers alone would allow every break.
    "$SEMVER" semver-checks --release-type minor --baseline-rustdoc "$baseline/${crate//-/_}.json" \
      --current-rustdoc "$scratch/current.json" || broken+=("$crate")
  done
  [ ${#broken[@]} = 0 ] || die "these crates failed the check against $RELEASED_VERSION: ${broken[*]}"
}

# Builds what both parts on the chain need, and starts it, unless the other part has.
prepare_chain() {
  [ -z "$CHAIN_PID" ] || return 0
  build_chain_tests
  build_wasm contracts/{lockstep,sequential,commit-reveal,nitro-verifier,circuit-breaker} tests/probe
  released_wasm
  export LOOKOUT_RELEASED_WASM=$RELEASED/artifacts
  chain_start 200ms
}

# on_chain TARGET PATTERN: runs those tests of a target in tests/chain whose names match.
on_chain() {
  local run=(cargo test --locked --workspace --test "$1" -- --ignored) names
  names=$("${run[@]}" --list | sed -n "/$2/s/: test\$//p")
  [ -n "$names" ] || die "no test of $1 matches $2"
  # shellcheck disable=SC2086 # Each name is an argument.
  "${run[@]}" --exact $names || {
    say "--- the end of the chain's log"
    tail -n 40 "$CHAIN_DIR/chain.log" >&2
    die "tests failed on the chain"
  }
}

part_contracts() {
  prepare_chain
  on_chain compat '^contracts::'
  # The watcher's defence against a draining owner must not depend on a migration.
  LOOKOUT_WASM_PATH=$LOOKOUT_RELEASED_WASM:$TARGET_DIR/test-wasm on_chain e2e '^hostile::.*drain'
}

part_programs() {
  prepare_chain
  released_lookout
  on_chain compat '^programs::'
}

[ $# -gt 0 ] || set -- formats api contracts programs
for part in "$@"; do
  declare -F "part_$part" >/dev/null || die "usage: scripts/compat.sh [formats|api|contracts|programs]..."
done
scratch=$(mktemp -d)
trap 'chain_stop; rm -rf "$scratch"' EXIT
for part in "$@"; do
  began=$SECONDS
  "part_$part"
  say "compat: $part passed against $RELEASED_VERSION in $((SECONDS - began)) s"
done
