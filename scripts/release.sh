#!/usr/bin/env bash
# Makes one archive of the command, the Wasm, its checksums, the schemas, the examples and the docs, and
# prints its path. It refuses any tools but the pinned ones, and changes that are not committed.
# The command needs a C library as new as the builder's.
#
# Usage: scripts/release.sh
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/compile.sh

# All that someone needs to know to get the same checksums.
describe_build() {
  echo "commit $(git rev-parse HEAD)"
  echo "$PINNED_RUST"
  echo "binaryen $PINNED_BINARYEN"
  echo "host $host"
}

# Goes by contracts/, as artifacts/ may also hold what an earlier commit built.
gather() {
  local contract
  mkdir -p "$1/bin" "$1/artifacts"
  git archive HEAD LICENSE README.md docs examples schema | tar -x -C "$1"
  cp "$LOOKOUT_BIN" "$1/bin/"
  for contract in contracts/*; do cp "artifacts/${contract##*/}.wasm" "$1/artifacts/"; done
  write_checksums "$1/artifacts"
  describe_build >"$1/artifacts/build.txt"
}

[ $# = 0 ] || die "usage: scripts/release.sh"
changes=$(git status --porcelain)
[ -z "$changes" ] || die "a release is of a commit, and these changes are not committed:"$'\n'"$changes"

scripts/wasm.sh --pinned >&2
prefer_pinned_compiler
build_lookout release

host=$("${RUSTC:-rustc}" --print host-tuple)
name=lookout-$("$LOOKOUT_BIN" --version | cut -d' ' -f2)-$host
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
gather "$staging/$name"

mkdir -p "$TARGET_DIR/dist"
# Unpacked by root, the files would otherwise go to whoever has the builder's user id.
tar -cz --owner=0 --group=0 --numeric-owner -f "$TARGET_DIR/dist/$name.tar.gz" -C "$staging" "$name"
(cd "$TARGET_DIR/dist" && sha256 "$name.tar.gz" >"$name.tar.gz.sha256")
echo "$TARGET_DIR/dist/$name.tar.gz"
