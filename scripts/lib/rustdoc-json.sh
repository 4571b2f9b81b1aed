#!/usr/bin/env bash
# A rustdoc that writes the JSON which cargo-semver-checks reads. Given to cargo itself,
# RUSTC_BOOTSTRAP would rerun build scripts, and so rebuild most dependencies now and afterwards.
RUSTC_BOOTSTRAP=1 exec rustdoc -Zunstable-options --output-format=json \
  --document-private-items --document-hidden-items --cap-lints=allow "$@"
