#!/usr/bin/env bash
# Shows that the Wasm does not depend on who builds it. It builds contracts here, and again from nothing
# in a copy of this checkout, with another home, CARGO_HOME, sysroot and target folder. It fails unless
# the checksums are the same.
#
# The platform does matter, as Cargo mixes it into the names of symbols, and only x86-64 Linux has been
# tried. So does a [profile] table in the builder's Cargo config, or a CARGO_PROFILE_* variable.
#
# Usage: scripts/reproduce.sh [CONTRACT...]    such as stale-feed; by default every contract
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/compile.sh

# The files that git knows or would add, as they now stand.
copy_checkout() {
  mkdir -p "$1"
  git ls-files -z --cached --others --exclude-standard | while IFS= read -r -d '' file; do
    [ ! -e "$file" ] || printf '%s\0' "$file"
  done | tar -c --null -T - | tar -x -C "$1"
}

# The compiler would see through a symbolic link to its own folder.
copy_toolchain() {
  local sysroot
  sysroot=$("${RUSTC:-rustc}" --print sysroot)
  mkdir -p "$1"
  cp -Rl "$sysroot/bin" "$sysroot/lib" "$1" 2>/dev/null || cp -Rf "$sysroot/bin" "$sysroot/lib" "$1"
}

# Downloads and settings are shared, and the crates are unpacked anew.
share_downloads() {
  local own=${CARGO_HOME:-$HOME/.cargo} part
  mkdir -p "$1/registry"
  for part in config.toml config registry/index registry/cache; do
    [ ! -e "$own/$part" ] || ln -s "$own/$part" "$1/$part"
  done
}

build_elsewhere() {
  local home=$elsewhere/another-home
  copy_checkout "$elsewhere/copy"
  copy_toolchain "$home/toolchain"
  share_downloads "$home/cargo"
  HOME=$home CARGO_HOME=$home/cargo RUSTUP_HOME=$home/rustup RUSTUP_TOOLCHAIN=$home/toolchain \
    RUSTC=$home/toolchain/bin/rustc CARGO_TARGET_DIR=$elsewhere/output \
    "$elsewhere/copy/scripts/wasm.sh" --pinned "$@" >&2
}

# checksums CHECKOUT FOLDER...
checksums() (
  cd "$1/artifacts"
  for folder in "${@:2}"; do sha256 "${folder##*/}.wasm"; done
)

[ $# -gt 0 ] || set -- contracts/*
folders=()
for name in "$@"; do folders+=("contracts/$(basename "$name")"); done

scripts/wasm.sh --pinned "${folders[@]}" >&2
elsewhere=$(mktemp -d)
trap 'rm -rf "$elsewhere"' EXIT
prefer_pinned_compiler
build_elsewhere "${folders[@]}"

here=$(checksums . "${folders[@]}")
there=$(checksums "$elsewhere/copy" "${folders[@]}")
[ "$here" = "$there" ] || die "the two builds differ."$'\n'"Here:"$'\n'"$here"$'\n'"Elsewhere:"$'\n'"$there"
echo "$here"
say "Both builds have these checksums."
