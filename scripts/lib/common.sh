# shellcheck shell=bash
# Sourced by every script: moves to the repository's root and finds or installs tools.

cd "$(dirname "${BASH_SOURCE[0]}")/../.." || exit

# Tools that take long to install are kept outside the checkout.
LOOKOUT_CACHE=${LOOKOUT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lookout}
TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
export LOOKOUT_CACHE TARGET_DIR

say() { printf '%s\n' "$*" >&2; }

die() {
  say "error: $*"
  exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

sha256() { if have sha256sum; then sha256sum -- "$@"; else shasum -a 256 -- "$@"; fi; }

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

apt_update() { as_root apt-get update -qq >&2; }

# Installs Debian packages, saying so first.
apt_install() {
  have apt-get || die "please install $* and run this again"
  say "Installing with apt-get: $*"
  apt_update
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >&2
}

# need COMMAND [PACKAGE]: installs the package if the command is missing.
need() { have "$1" || apt_install "${2:-$1}"; }
