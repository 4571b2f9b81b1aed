# shellcheck shell=bash
# The dashboard's tools. Source it after common.sh.

DASHBOARD=packages/dashboard

# Installs its packages, unless they are newer than the lock file.
dashboard_install() {
  have npm || die "the dashboard needs Node.js 20.19 or later, with npm"
  [ "$DASHBOARD/node_modules/.package-lock.json" -nt "$DASHBOARD/package-lock.json" ] ||
    npm --prefix "$DASHBOARD" ci --no-audit --no-fund >&2
}
