# shellcheck shell=bash
# The tools of the dashboard, and of the client that it is built on. Source it after common.sh.

CLIENT=packages/client
DASHBOARD=packages/dashboard

# Builds the client and installs the dashboard's packages, unless they are up to date.
dashboard_install() {
  have npm || die "the dashboard needs Node.js 20.19 or later, with npm"
  node "$CLIENT/scripts/build.js"
  [ "$DASHBOARD/node_modules/.package-lock.json" -nt "$DASHBOARD/package-lock.json" ] ||
    npm --prefix "$DASHBOARD" ci --no-audit --no-fund >&2
}
