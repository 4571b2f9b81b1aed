# shellcheck shell=bash
# Compiles a contract to Wasm that a chain will load. Source it after common.sh.

has_source() { [ -d "$("$1" --print sysroot)/lib/rustlib/src/rust/library/core" ]; }

# Rust's prebuilt wasm32 library uses bulk-memory instructions, which CosmWasm 2 refuses, so the
# standard library is built from source. This sets $cargo to one that has that source.
find_compiler() {
  cargo=cargo
  has_source rustc && return
  if ! { [ -x /usr/bin/rustc ] && has_source /usr/bin/rustc; }; then
    say "Adding the standard library's source: rustup component add rust-src"
    rustup component add rust-src && return
    apt_install rustc-web cargo-web rust-web-src
  fi
  # Debian's compiler comes without a Wasm linker; rustup's has one.
  CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(find "$(rustc --print sysroot)" -name rust-lld -print -quit)
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER RUSTC=/usr/bin/rustc
  cargo=/usr/bin/cargo
}

# compile_wasm PACKAGE PROFILE BUILD_FOLDER OUTPUT: builds a package of the current folder's
# workspace. Call find_compiler first.
compile_wasm() {
  local package=$1 profile=$2 folder=$3 output=$4 flags
  need wasm-opt binaryen
  # --allow-undefined leaves the host's imports unresolved. The remapping keeps the builder's
  # folders out of the code, and so out of its checksum.
  flags=(-Ctarget-cpu=mvp -Clink-arg=--allow-undefined
    "--remap-path-prefix=${CARGO_HOME:-$HOME/.cargo}=cargo" "--remap-path-prefix=$PWD=.")
  RUSTC_BOOTSTRAP=1 CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
    "$cargo" rustc --locked -p "$package" --lib --crate-type cdylib --profile "$profile" \
    --target wasm32-unknown-unknown --target-dir "$folder" \
    -Zbuild-std=std,panic_abort -Zbuild-std-features=optimize_for_size
  # -ocimfs 0 stops wasm-opt from inlining functions into one with more locals than a chain allows.
  wasm-opt -Os -ocimfs 0 --strip-debug --strip-producers -o "$output" \
    "$folder/wasm32-unknown-unknown/$profile/${package//-/_}.wasm"
}
