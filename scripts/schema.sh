#!/usr/bin/env bash
# Writes each contract's JSON schema into schema/.
#
# Usage: scripts/schema.sh [--check]    --check writes nothing, and fails if schema/ is out of date
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"

case ${1-} in "" | --check) ;; *) die "usage: scripts/schema.sh [--check]" ;; esac

fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
cargo run --quiet --locked -p lookout-schema -- "$fresh"

if [ "${1-}" = --check ]; then
  diff -ru schema "$fresh" || die "schema/ is out of date; run scripts/schema.sh"
else
  mkdir -p schema
  rm -f schema/*.json
  cp "$fresh"/*.json schema/
fi
