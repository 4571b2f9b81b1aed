# shellcheck shell=bash
# The last release, unpacked from git into the cache and built there once. Source it after common.sh.

RELEASED_VERSION=0.1.0
RELEASED_COMMIT=76ea767584db39ef71f252919030214f36d95352
RELEASED=$LOOKOUT_CACHE/released/$RELEASED_VERSION

# released_export FOLDER [PATH...]: writes the release's files, or some of them, into a folder.
released_export() {
  git cat-file -e "$RELEASED_COMMIT^{commit}" 2>/dev/null ||
    die "version $RELEASED_VERSION is commit $RELEASED_COMMIT, which this checkout lacks." \
      "Use a full clone, or in a shallow one run: git fetch --unshallow"
  git archive "$RELEASED_COMMIT" "${@:2}" | tar -x -C "$1"
}

released_unpack() {
  [ ! -d "$RELEASED" ] || return 0
  rm -rf "$RELEASED.partial"
  mkdir -p "$RELEASED.partial"
  released_export "$RELEASED.partial"
  mv "$RELEASED.partial" "$RELEASED"
}

# Runs a command in the release's tree. It has a target folder of its own, as both versions give
# their outputs the same names.
in_released() { (cd "$RELEASED" && CARGO_TARGET_DIR=$RELEASED/target "$@"); }

# released_seed FOLDER [INTO]: copies the dependencies that this checkout has compiled in a folder of
# target/. Lookout's own crates stay behind, so cargo compiles them from the release's source.
released_seed() {
  local from=$TARGET_DIR/$1 into=$RELEASED/target/${2:-$1}
  [ -d "$from/deps" ] && [ ! -d "$into" ] || return 0
  rm -rf "$into.partial"
  mkdir -p "$into.partial"
  tar -c --format=posix -C "$from" --exclude='*lookout*' .fingerprint build deps | tar -x -C "$into.partial"
  mv "$into.partial" "$into"
}

# Builds every released contract into $RELEASED/artifacts.
released_wasm() {
  released_unpack
  # The release's script writes the checksums last.
  [ ! -f "$RELEASED/artifacts/checksums.txt" ] || return 0
  say "Building the Wasm of $RELEASED_VERSION in $RELEASED; this takes some minutes, once"
  released_seed wasm-build/wasm
  in_released scripts/wasm.sh >&2
}

# Builds the released command, and exports its path as LOOKOUT_RELEASED_BIN.
released_lookout() {
  released_unpack
  export LOOKOUT_RELEASED_BIN=$RELEASED/bin/lookout
  [ ! -x "$LOOKOUT_RELEASED_BIN" ] || return 0
  say "Building the command of $RELEASED_VERSION in $RELEASED; this takes some minutes, once"
  released_seed debug
  # Naming the workspace and a test gives the dependencies the features that the copies have.
  in_released cargo build --locked --workspace --bin lookout --test e2e
  mkdir -p "$RELEASED/bin"
  cp "$RELEASED/target/debug/lookout" "$LOOKOUT_RELEASED_BIN.partial"
  mv "$LOOKOUT_RELEASED_BIN.partial" "$LOOKOUT_RELEASED_BIN"
}
