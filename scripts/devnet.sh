#!/usr/bin/env bash
# Shows Lookout at work on a real chain, on loopback: deploys it against a price feed, starts five
# watchers of which two are bribed, stops the feed, and waits for the alert to trip a circuit breaker.
# Builds and installs what it lacks, and cleans up after itself.
#
# Usage: scripts/devnet.sh [--protocol lockstep|sequential|commit-reveal] [--keep] [--dashboard]
#   --keep         leaves everything running afterwards, until Ctrl-C
#   --dashboard    does too, and serves the dashboard; it needs Node.js
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/dashboard.sh
source scripts/lib/feed.sh

USAGE="usage: scripts/devnet.sh [--protocol lockstep|sequential|commit-reveal] [--keep] [--dashboard]"
NODES=(1 2 3 4 5)
BRIBED=2
PENALTY=1000
MAX_AGE_SECONDS=12
protocol=lockstep keep=false dashboard=false server='' watchers=()

heading() { printf '\n== %s\n' "$*"; }

# as WHO ARGUMENT...: runs `lookout` in that account's folder, where its lookout.toml is.
as() { (cd "$CHAIN_DIR/$1" && env -u LOOKOUT_CONFIG "$LOOKOUT_BIN" "${@:2}"); }

# wait_for WHAT COMMAND...
wait_for() {
  local deadline=$((SECONDS + 180))
  until "${@:2}"; do
    if [ "$SECONDS" -ge "$deadline" ]; then
      tail -n 10 "$CHAIN_DIR"/*.log "$CHAIN_DIR"/node*/watch.log >&2 || true
      die "gave up waiting for $1"
    fi
    sleep 1
  done
}

create_accounts() {
  local who addresses=()
  for who in operator "${NODES[@]/#/node}"; do
    mkdir "$CHAIN_DIR/$who"
    as "$who" keys new --file account.key --prefix inj --json | jq -r .address >"$CHAIN_DIR/$who/address"
    addresses+=("$(<"$CHAIN_DIR/$who/address")")
  done
  faucet_tx bank multi-send faucet "${addresses[@]}" 100000000000000000000inj >/dev/null
}

chain_and_key() {
  cat <<TOML
[chain]
id = "$LOOKOUT_CHAIN_ID"
rpc = ["$LOOKOUT_RPC"]
prefix = "inj"
gas_price = "$CHAIN_GAS_PRICE"
timeout_ms = 15000

[key]
file = "account.key"
TOML
}

deploy() {
  ln -s "$PWD/artifacts" "$CHAIN_DIR/artifacts"
  cat >"$CHAIN_DIR/operator/deploy.toml" <<TOML
$(chain_and_key)

[protocol]
code = "../artifacts/$protocol.wasm"
pool = "3000"

[params]
denom = "inj"
penalty = "$PENALTY"
bounty = "100"
max_nodes = ${#NODES[@]}
unbonding_rounds = 2
notice_blocks = 3
max_block_time_ms = 1000

[rules]
$rules

[validator]
code = "../artifacts/stale-feed.wasm"
msg = { max_age_seconds = $MAX_AGE_SECONDS, feed.band = { address = "$FEED", base = "BTC", quote = "USD" } }

[[subscribers]]
code = "../artifacts/circuit-breaker.wasm"
msg = { protocol = "\${protocol}" }
gas_limit = 300000
TOML
  local report
  as operator deploy deploy.toml --check
  report=$(as operator deploy deploy.toml --yes --json)
  contract=$(jq -r .contract <<<"$report")
  breaker=$(jq -r '.subscribers[0]' <<<"$report")
  printf 'contract = "%s"\n\n%s\n' "$contract" "$(chain_and_key)" >"$CHAIN_DIR/operator/lookout.toml"
  printf '\nProtocol  %s\nBreaker   %s\n' "$contract" "$breaker"
}

start_node() {
  local folder=$CHAIN_DIR/node$1 role=honest evidence='source = "chain"'
  [ "$1" -gt "$BRIBED" ] || role=bribed evidence='source = "command", command = ["true"]'
  cat "$CHAIN_DIR/operator/lookout.toml" - >"$folder/lookout.toml" <<TOML

[watch]
evidence = { $evidence }
listen = "127.0.0.1:0"
TOML
  # The watcher comes first: in commit-reveal, a node that is on duty without one raises the alarm.
  "$LOOKOUT_BIN" watch --config "$folder/lookout.toml" --log-format json 2>"$folder/watch.log" &
  watchers+=($!)
  wait_for "node $1 to start" grep -q '"watching"' "$folder/watch.log"
  as "node$1" stake $((3 * PENALTY)) >/dev/null
  echo "node $1  $(<"$folder/address")  $role, staked $((3 * PENALTY))"
}

has_tripped() { [ "$(query_contract "$breaker" '{"status":{}}' | jq .tripped)" = true ]; }

has_claimed() { grep -h '"landed"' "$CHAIN_DIR"/node*/watch.log | grep '"claim"' >/dev/null; }

report() {
  local status round node
  status=$(query_contract "$breaker" '{"status":{}}')
  round=$(jq .notice.round <<<"$status")
  jq -r '"The breaker tripped at height \(.height), in round \(.notice.round): \(.notice.incident.id // .notice.cause)"' <<<"$status"
  wait_for "the round to be settled" has_claimed
  for node in "${NODES[@]}"; do
    jq -Rr --arg node "$node" --argjson round "$round" 'fromjson?
      | select(.message == "landed" and .ok and .round == $round and .action != "claim")
      | "height \(.height)  node \($node)  \(.action)"' "$CHAIN_DIR/node$node/watch.log"
  done | sort -k2n
  heading "Who paid, and who earned"
  query_contract "$contract" "{\"payoffs\":{\"round\":$round}}" |
    jq -r '.payoffs[] | "node \(.seat)  \(.amount | sub("^-"; "paid   ") | sub("^(?<n>[0-9])"; "earned \(.n)"))"'
}

serve_dashboard() {
  (cd "$DASHBOARD" && exec node --import tsx scripts/build.ts --serve 0) >"$CHAIN_DIR/dashboard.log" 2>&1 &
  server=$!
  wait_for "the dashboard" grep -qs '^http' "$CHAIN_DIR/dashboard.log"
  page="$(grep -m1 '^http' "$CHAIN_DIR/dashboard.log")?rpc=$LOOKOUT_RPC&contract=$contract"
  echo "Dashboard $page"
}

clean_up() {
  [ -z "$server" ] || kill "$server" 2>/dev/null || true
  if [ ${#watchers[@]} -gt 0 ]; then
    kill "${watchers[@]}" 2>/dev/null || true
    wait "${watchers[@]}" || true
  fi
  feed_stop
  chain_stop
}

while [ $# -gt 0 ]; do
  case $1 in
  --protocol) [ $# -gt 1 ] || die "$USAGE"; protocol=$2; shift ;;
  --keep) keep=true ;;
  --dashboard) keep=true dashboard=true ;;
  *) die "$USAGE" ;;
  esac
  shift
done
case $protocol in
lockstep) rules='lockstep = { period_blocks = 12, window_blocks = 4 }' ;;
sequential) rules='sequential = { slot_blocks = 4, order = "lexicographic" }' ;;
commit-reveal) rules='commit_reveal = { period_blocks = 16, commit_blocks = 6, reveal_blocks = 9 }' ;;
*) die "there is no protocol '$protocol'; $USAGE" ;;
esac

heading "Building"
! $dashboard || dashboard_install
build_lookout dev
build_wasm contracts/{"$protocol",stale-feed,demo-feed,circuit-breaker}

heading "Starting a chain and a price feed"
trap clean_up EXIT
chain_start normal
create_accounts
feed_start
printf 'RPC   %s\nFeed  %s\n' "$LOOKOUT_RPC" "$FEED"

heading "Deploying $protocol"
deploy
! $dashboard || serve_dashboard

heading "Starting the nodes"
for node in "${NODES[@]}"; do start_node "$node"; done

heading "Stopping the feed, which is stale after $MAX_AGE_SECONDS seconds"
! has_tripped || die "the breaker tripped while the feed was running; this machine may be too busy"
feed_stop
wait_for "the breaker to trip" has_tripped
report

heading "lookout status"
as operator status

if $keep; then
  heading "Running until Ctrl-C"
  ! $dashboard || echo "The dashboard is at $page"
  echo "Each folder in $CHAIN_DIR named operator or nodeN has a key and a lookout.toml. Try:"
  echo "  $LOOKOUT_BIN status --config $CHAIN_DIR/node1/lookout.toml"
  echo "  tail -f $CHAIN_DIR/node3/watch.log"
  wait "$CHAIN_PID"
fi
