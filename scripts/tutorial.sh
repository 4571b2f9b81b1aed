#!/usr/bin/env bash
# Runs the command blocks of docs/tutorial.md on a real chain, on loopback. Holds what they print to the
# page's samples, and the chain to what the page says. Builds and installs what it lacks. LOOKOUT_BIN
# names a `lookout` to use in place of building one.
#
# Usage: scripts/tutorial.sh
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh

PAGE=docs/tutorial.md

# blocks LANGUAGE: prints the lines of the page's code blocks in that language.
blocks() { awk -v fence="\`\`\`$1" '/^```/ { inside = ($0 == fence); next } inside' "$PAGE"; }

# Goes before the page's commands: notes each that fails, and keeps their loops from waiting for ever.
prologue() {
  cat <<'BASH'
failed=()
trap 'failed+=("$BASH_COMMAND")' ERR
sleep() {
  [ "$SECONDS" -lt 300 ] || { tail watch.log; die "gave up waiting"; }
  command sleep "$@"
}
BASH
}

# Goes after them. Only the first rehearsal and the loan from the paused market may have failed.
epilogue() {
  cat <<'BASH'
trap - ERR
expect() { [ "$2" = "$3" ] || die "$1 should be $3, and it is $2"; }
market() { devnet query "$MARKET" '{"status":{}}' | jq -c "$1"; }
status() { lookout status --json --node "$(lookout keys show --key-file bob.key)" | jq -c "$1"; }

expect "the count of failed commands (${failed[*]})" ${#failed[@]} 2
expect "the market" "$(market '[.paused, .borrowed, .pauser]')" "[false,\"200\",\"$GUARDIAN\"]"
expect "Bob's stake" "$(status .node.stake)" '"2000000000000000000"'
expect "Alice's reward" "$(status '[.alerts[].settlement.reward_each]')" '["1100000000000000000"]'
expect "Bob's wages" "$(status .payroll.earned)" '"0"'
expect "that Alice was paid" "$(lookout status --json --node "$ALICE" | jq '.payroll | .earned != .owed')" true
expect "the incident" "$(status '.subscriber_states[0].guardian.latest | [.last_run.source, .is_dismissed]')" '["report",true]'

devnet start-feed
until [ "$(status .incident.current)" = null ]; do sleep 1; done
devnet stop-feed
until [ "$(market .paused)" = true ]; do sleep 1; done
BASH
}

# Numbers and the widths of columns differ from run to run.
blur() { sed -E 's/[0-9]+/0/g; s/ +/ /g; s/^ //; s/ $//'; }

# The samples must all be in the output, in order. "…" stands for anything.
check_samples() {
  local rest piece
  rest=$(blur <"$1")
  while read -r piece; do
    [[ $rest = *"$piece"* ]] || die "$PAGE shows output that its commands did not print: $piece"
    rest=${rest#*"$piece"}
  done < <(blocks text | blur | awk '{ gsub(/…/, "\n") } 1')
}

[ $# = 0 ] || die "usage: scripts/tutorial.sh"
[ -n "${LOOKOUT_BIN-}" ] || build_chain_tests

transcript=$(mktemp)
trap 'rm -f "$transcript"' EXIT
# The page's first command opens the shell into which the reader types the rest.
{ prologue && blocks sh | tail -n +2 && epilogue; } | bash -c "$(blocks sh | sed -n 1p)" 2>&1 | tee "$transcript"
check_samples "$transcript"
say "The tutorial works as written, in $SECONDS s."
