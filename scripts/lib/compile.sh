# shellcheck shell=bash
# Compiles a contract to Wasm that a chain will load. Source it after common.sh.

# The tools that a release's checksums hold for. Others change every checksum, and the contracts' sizes
# and gas, so move these only between releases, and run scripts/gas.sh afterwards.
PINNED_RUST="rustc 1.95.0 (59807616e 2026-04-14)"
PINNED_BINARYEN=108

# Flags that rename the builder's folders; see hide_folders.
remaps=()

has_source() { [ -d "$("$1" --print sysroot)/lib/rustlib/src/rust/library/core" ]; }

pinned_release() { cut -d' ' -f2 <<<"$PINNED_RUST"; }

rust_version() { "${RUSTC:-rustc}" --version; }

# Chooses the pinned compiler if rustup has it. This never makes rustup fetch one.
prefer_pinned_compiler() {
  local name
  [ "$(rust_version)" != "$PINNED_RUST" ] && have rustup || return 0
  name=$(rustup toolchain list | cut -d' ' -f1 | grep -m1 "^$(pinned_release)-") || return 0
  export RUSTUP_TOOLCHAIN=$name
}

# Prints how the tools differ from the pinned ones, and how to get those.
unpinned_tools() {
  local rust binaryen
  rust=$(rust_version) binaryen=$(wasm-opt --version)
  [ "$rust" = "$PINNED_RUST" ] ||
    echo "The compiler is $rust, and not $PINNED_RUST." \
      "Run: rustup toolchain install $(pinned_release) --component rust-src"
  [ "$(cut -d' ' -f3 <<<"$binaryen")" = "$PINNED_BINARYEN" ] ||
    echo "The optimiser is $binaryen, and not $PINNED_BINARYEN." \
      "Put wasm-opt of binaryen $PINNED_BINARYEN, which Debian 12 has, first on PATH."
}

# Rust's prebuilt wasm32 library uses bulk-memory instructions, which CosmWasm 2 refuses, so the
# standard library is built from source. This sets $cargo to one that has that source.
find_compiler() {
  cargo=cargo
  need wasm-opt binaryen
  prefer_pinned_compiler
  has_source "${RUSTC:-rustc}" && return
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

# hide_folders BUILD_FOLDER: gives a fixed name to each folder that holds source, as a panic's message
# names its file. Of two that match, the later counts. Call find_compiler first.
hide_folders() {
  local crates
  # This folder lies in CARGO_HOME, and is named after the registry or its mirror.
  crates=$("$cargo" metadata --locked --format-version 1 --filter-platform wasm32-unknown-unknown |
    grep -o '"manifest_path":"[^"]*"' | sed -n 's|^[^:]*:"\(.*\)/cosmwasm-std-[^/]*/Cargo.toml"$|\1|p' | sort -u)
  [ -d "$crates" ] || die "cannot tell in which folder cargo unpacks its crates"
  remaps=("--remap-path-prefix=$(pwd -P)=." "--remap-path-prefix=$1=build" "--remap-path-prefix=$crates=crates"
    "--remap-path-prefix=$("${RUSTC:-rustc}" --print sysroot)/lib/rustlib/src/rust=rust")
}

# compile_wasm PACKAGE PROFILE BUILD_FOLDER OUTPUT: builds a package of the current folder's
# workspace. Call find_compiler first.
compile_wasm() {
  local package=$1 profile=$2 folder=$3 output=$4 flags
  # --allow-undefined leaves the host's imports unresolved.
  flags=(-Ctarget-cpu=mvp -Clink-arg=--allow-undefined ${remaps[@]+"${remaps[@]}"})
  RUSTC_BOOTSTRAP=1 CARGO_INCREMENTAL=0 CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
    "$cargo" rustc --locked -p "$package" --lib --crate-type cdylib --profile "$profile" \
    --target wasm32-unknown-unknown --target-dir "$folder" \
    -Zbuild-std=std,panic_abort -Zbuild-std-features=optimize_for_size
  # -ocimfs 0 stops wasm-opt from inlining functions into one with more locals than a chain allows.
  wasm-opt -Os -ocimfs 0 --strip-debug --strip-producers -o "$output" \
    "$folder/wasm32-unknown-unknown/$profile/${package//-/_}.wasm"
}

# write_checksums FOLDER: of the Wasm in it, if there is any.
write_checksums() {
  compgen -G "$1/*.wasm" >/dev/null || return 0
  # shellcheck disable=SC2035 # sha256 ends the options itself.
  (cd "$1" && sha256 *.wasm) >"$1/checksums.txt"
}
