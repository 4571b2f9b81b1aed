# shellcheck shell=bash
# Builds what runs against a chain. Source it after common.sh.

# build_lookout dev|release: builds the command, and exports its path as LOOKOUT_BIN.
build_lookout() {
  cargo build --locked --profile "$1" -p cw-lookout --bin lookout
  LOOKOUT_BIN=$(cd "$TARGET_DIR/${1/dev/debug}" && pwd)/lookout
  export LOOKOUT_BIN
}

# Builds the command and all of tests/chain, and exports the command's path as LOOKOUT_BIN. Naming the
# whole workspace keeps the features that `cargo test` chose, so that no dependency is built twice.
build_chain_tests() {
  cargo build --locked --workspace --bins --examples --test e2e
  LOOKOUT_BIN=$(cd "$TARGET_DIR/debug" && pwd)/lookout
  export LOOKOUT_BIN
}

# build_wasm FOLDER...: builds contracts, and exports the folders to find them in as LOOKOUT_WASM_PATH.
build_wasm() {
  scripts/wasm.sh "$@" >&2
  export LOOKOUT_WASM_PATH=$PWD/artifacts:$TARGET_DIR/test-wasm
}
