#!/usr/bin/env bash
# Fuzzes the parsers with libFuzzer, one after the other. Corpora and findings go to target/fuzz/.
# Installs what it lacks.
#
# Usage: scripts/fuzz.sh [--seconds N] [TARGET...]    by default 600 seconds for each of
#                                                     attestation, report, vrf, enclave, condition and proof
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"

seconds=600
if [ "${1-}" = --seconds ]; then
  seconds=${2-}
  [[ $seconds =~ ^[1-9][0-9]*$ ]] || die "--seconds takes a number, not '$seconds'"
  shift 2
fi
[ $# -gt 0 ] || set -- attestation report vrf enclave condition proof

need c++ g++
host=$(rustc --print host-tuple)
# Naming the target keeps the coverage counters out of build scripts.
RUSTFLAGS="-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=4 \
  -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table \
  -Cllvm-args=-sanitizer-coverage-trace-compares" \
  cargo build --locked --release -p lookout-fuzz --features libfuzzer --target "$host" --target-dir "$TARGET_DIR/fuzz"

for name in "$@"; do
  corpus=$TARGET_DIR/fuzz/corpus/$name
  mkdir -p "$corpus"
  LOOKOUT_TARGET=$name LOOKOUT_CORPUS=$corpus "$TARGET_DIR/fuzz/$host/release/fuzz" "$corpus" \
    -max_total_time="$seconds" -max_len=20000 -timeout=10 -artifact_prefix="$TARGET_DIR/fuzz/$name-"
done
