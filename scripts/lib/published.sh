# shellcheck shell=bash
# Other teams' published contracts, which know nothing of Lookout. Their source and their Wasm stay in
# the cache, as Mars's is under the GPL. Source this after common.sh.
#
# Their own lock files have releases of cosmwasm-std whose Wasm panics on chain when today's Rust builds
# it. The pins name a later one, and all else that it brings into the Wasm; the lock file holds the rest.

source scripts/lib/compile.sh

# Mars Protocol's parameters, as a guardian's target.
mars_wasm() {
  published_wasm mars-params 1.0.7 812e926698bea464b42ca1f2fd6b2400375a90f6bca84e4eb448310b95145c2e \
    cosmwasm-std@1.5.5 cosmwasm-derive@1.5.11 base64@0.21.7 bech32@0.9.1 bnum@0.10.0 serde-json-wasm@0.5.2
}

# The standard token, as a state to watch.
cw20_wasm() {
  published_wasm cw20-base 2.0.0 d6de8c32e100f1fca306972d86b617234a5e6b00594ea2b48716fd6804d4d95d \
    cosmwasm-std@2.0.9 cosmwasm-derive@2.0.9
}

# The standard multisig, as an owner and an admin.
cw3_wasm() {
  published_wasm cw3-fixed-multisig 2.0.0 9a8233125653e61e898eaade6c6fdb3bd9c48aceb2ad97e84eada2c9bf5bff46 \
    cosmwasm-std@2.0.9 cosmwasm-derive@2.0.9
}

# published_unpack CRATE VERSION SHA256: unpacks it into the current folder.
published_unpack() {
  local copies
  cargo info --quiet "$1@$2" >/dev/null
  copies=("${CARGO_HOME:-$HOME/.cargo}"/registry/cache/*/"$1-$2.crate")
  [[ $(sha256 "${copies[0]}") == "$3"* ]] || die "${copies[0]} is not the published crate"
  tar -xzf "${copies[0]}" --strip-components 1
}

# published_build FOLDER CRATE VERSION SHA256 PIN...
published_build() (
  local folder=$1 crate=$2 version=$3 checksum=$4 pin
  say "Building $crate $version in $folder; this takes about a minute, once"
  rm -rf "$folder"
  mkdir -p "$folder/source"
  cd "$folder/source" || exit
  published_unpack "$crate" "$version" "$checksum"
  # Otherwise a cache that lies within a workspace would count as part of it.
  printf '\n[workspace]\n' >>Cargo.toml
  for pin in "${@:5}"; do cargo update --quiet -p "${pin%@*}" --precise "${pin#*@}"; done
  find_compiler
  CARGO_PROFILE_RELEASE_LTO=true CARGO_PROFILE_RELEASE_OPT_LEVEL=s CARGO_PROFILE_RELEASE_PANIC=abort \
    compile_wasm "$crate" release target built.wasm
  mv built.wasm "$folder/$crate.wasm"
  rm -rf target
)

# published_wasm CRATE VERSION SHA256 PIN...: builds it unless the cache has it, and adds its folder to
# LOOKOUT_WASM_PATH.
published_wasm() {
  local folder=$LOOKOUT_CACHE/$1/$2
  [ -f "$folder/$1.wasm" ] || published_build "$folder" "$@"
  export LOOKOUT_WASM_PATH=$LOOKOUT_WASM_PATH:$folder
}
