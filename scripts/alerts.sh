#!/usr/bin/env bash
# Checks and tests the Prometheus alert rules in examples/prometheus/.
#
# Usage: scripts/alerts.sh
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"

# Installing Debian's package would start a Prometheus server, so promtool is only unpacked from it.
# Newer releases of Debian have a package for promtool alone.
unpack_promtool() (
  have apt-get || die "please install promtool and run this again"
  say "Unpacking promtool from Debian's package into $1"
  apt_update
  package=prometheus
  if apt-cache show promtool 2>/dev/null | grep '^Package:' >/dev/null; then package=promtool; fi
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch"
  apt-get download -qq "$package" >&2
  dpkg-deb --extract ./*.deb .
  install -D usr/bin/promtool "$1/promtool"
)

[ $# = 0 ] || die "usage: scripts/alerts.sh"

PATH=$PATH:$LOOKOUT_CACHE/promtool
have promtool || unpack_promtool "$LOOKOUT_CACHE/promtool"

promtool check rules examples/prometheus/alerts.yml
promtool test rules examples/prometheus/alerts.test.yml
