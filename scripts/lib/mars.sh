# shellcheck shell=bash
# Mars Protocol's published `mars-params` contract, as a target that knows nothing of Lookout. It is
# under the GPL, so its source and its Wasm stay in the cache. Source this after common.sh.

source scripts/lib/compile.sh

MARS_VERSION=1.0.7
MARS_SHA256=812e926698bea464b42ca1f2fd6b2400375a90f6bca84e4eb448310b95145c2e
# Its own lock file has cosmwasm-std 1.2, whose Wasm panics on chain when today's Rust builds it. These
# are 1.5 and all else that it brings into the Wasm; the lock file holds the rest.
MARS_PINS=(cosmwasm-std@1.5.5 cosmwasm-derive@1.5.11 base64@0.21.7 bech32@0.9.1 bnum@0.10.0 serde-json-wasm@0.5.2)
MARS=$LOOKOUT_CACHE/mars-params/$MARS_VERSION

# Unpacks the published crate into the current folder.
mars_unpack() {
  local copies
  cargo info --quiet "mars-params@$MARS_VERSION" >/dev/null
  copies=("${CARGO_HOME:-$HOME/.cargo}"/registry/cache/*/"mars-params-$MARS_VERSION.crate")
  [[ $(sha256 "${copies[0]}") == "$MARS_SHA256"* ]] || die "${copies[0]} is not the published crate"
  tar -xzf "${copies[0]}" --strip-components 1
}

mars_build() (
  local pin
  say "Building mars-params $MARS_VERSION in $MARS; this takes about a minute, once"
  rm -rf "$MARS"
  mkdir -p "$MARS/source"
  cd "$MARS/source" || exit
  mars_unpack
  # Otherwise a cache that lies within a workspace would count as part of it.
  printf '\n[workspace]\n' >>Cargo.toml
  for pin in "${MARS_PINS[@]}"; do cargo update --quiet -p "${pin%@*}" --precise "${pin#*@}"; done
  find_compiler
  CARGO_PROFILE_RELEASE_LTO=true CARGO_PROFILE_RELEASE_OPT_LEVEL=s CARGO_PROFILE_RELEASE_PANIC=abort \
    compile_wasm mars-params release target built.wasm
  mv built.wasm "$MARS/mars-params.wasm"
  rm -rf target
)

# Builds it unless the cache has it, and adds its folder to LOOKOUT_WASM_PATH.
mars_wasm() {
  [ -f "$MARS/mars-params.wasm" ] || mars_build
  export LOOKOUT_WASM_PATH=$LOOKOUT_WASM_PATH:$MARS
}
