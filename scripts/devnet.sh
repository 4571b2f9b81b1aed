#!/usr/bin/env bash
# Shows Lookout at work on a real chain, on loopback: deploys it against a price feed, starts five
# watchers of which two are bribed, and stops the feed. A guardian pauses a market that knows nothing
# of Lookout, and the paid alert then trips a circuit breaker and makes the bribed nodes pay.
# Builds and installs what it lacks, and cleans up after itself. LOOKOUT_BIN names a `lookout` to use
# in place of building one.
#
# Usage: scripts/devnet.sh [--protocol lockstep|sequential|commit-reveal] [--keep] [--dashboard]
#        scripts/devnet.sh --shell
#   --keep         leaves everything running afterwards, until Ctrl-C
#   --dashboard    does too, and serves the dashboard; it needs Node.js
#   --shell        starts only the chain and the feed, and opens a shell with funded keys: see docs/tutorial.md
set -euo pipefail
# shellcheck source=scripts/lib/common.sh
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/build.sh
source scripts/lib/chain.sh
source scripts/lib/dashboard.sh
source scripts/lib/feed.sh
source scripts/lib/shell.sh

USAGE="usage: scripts/devnet.sh [--protocol lockstep|sequential|commit-reveal] [--keep] [--dashboard], or --shell alone"
NODES=(1 2 3 4 5)
BRIBED=2
STAKE="3 INJ"
MAX_AGE_SECONDS=12
CHAIN_HAS_UNITS=true
protocol=lockstep keep=false dashboard=false shell=false server='' watchers=()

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
    create_key "$who" "$CHAIN_DIR/$who/account.key" >"$CHAIN_DIR/$who/address"
    addresses+=("$(<"$CHAIN_DIR/$who/address")")
  done
  fund "${addresses[@]}"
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
pool = "1 INJ"
allowlist = $(jq -Rn '[inputs]' "$CHAIN_DIR"/node*/address)

[params]
denom = "inj"
penalty = "1 INJ"
bounty = "0.1 INJ"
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

[guardian]
code = "../artifacts/guardian.wasm"

[[guardian.actions]]
name = "stop-borrowing"
contract = "$market"
msg = { pause = {} }

[payroll]
code = "../artifacts/payroll.wasm"
wage = "0.001 INJ"
epoch_blocks = 12
funds = "50 INJ"
TOML
  local report
  as operator deploy deploy.toml --check
  report=$(as operator deploy deploy.toml --yes --json)
  contract=$(jq -r .contract <<<"$report")
  breaker=$(jq -r '.subscribers[0]' <<<"$report")
  guardian=$(jq -r .guardian <<<"$report")
  payroll=$(jq -r .payroll <<<"$report")
  printf 'contract = "%s"\npayroll = "%s"\n\n%s\n' "$contract" "$payroll" "$(chain_and_key)" \
    >"$CHAIN_DIR/operator/lookout.toml"
  printf '\nProtocol  %s\nBreaker   %s\nGuardian  %s\nPayroll   %s\n' "$contract" "$breaker" "$guardian" "$payroll"
}

tell_market() { send_tx operator wasm execute "$market" "$1" >/dev/null; }

borrow() { tell_market '{"borrow":{"amount":"1000"}}'; }

guard_market() {
  tell_market "{\"set_pauser\":{\"address\":\"$guardian\"}}"
  as operator guardian rehearse --set-gas
  borrow
  echo "A loan of 1000 goes through."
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
  as "node$1" stake "$STAKE" >/dev/null
  echo "node $1  $(<"$folder/address")  $role, staked $STAKE"
}

has_tripped() { [ "$(query_contract "$breaker" '{"status":{}}' | jq .tripped)" = true ]; }

paused_at() { query_contract "$market" '{"status":{}}' | jq -e .paused_at_height; }

is_paused() { paused_at >/dev/null; }

has_claimed() { grep -h '"landed"' "$CHAIN_DIR"/node*/watch.log | grep '"claim"' >/dev/null; }

report() {
  local status node
  status=$(query_contract "$breaker" '{"status":{}}')
  round=$(jq .notice.round <<<"$status")
  jq -r '"The breaker tripped at height \(.height), in round \(.notice.round): \(.notice.incident.id // .notice.cause)"' <<<"$status"
  wait_for "the round to be settled" has_claimed
  for node in "${NODES[@]}"; do
    jq -Rr --arg node "$node" --argjson round "$round" 'fromjson?
      | select(.message == "landed" and .ok and .round == $round and (.action | IN("alert", "commit", "reveal", "settle")))
      | "height \(.height)  node \($node)  \(.action)"' "$CHAIN_DIR/node$node/watch.log"
  done | sort -k2n
  heading "Who paid, and who earned"
  query_contract "$contract" "{\"payoffs\":{\"round\":$round}}" |
    jq -r '.payoffs[] | (.amount | tonumber / 1e18) as $inj
      | "node \(.seat)  \(if $inj < 0 then "paid  " else "earned" end) \($inj | fabs) INJ"'
}

# In Unix seconds.
block_time() { chain_rpc "header?height=$1" '.result.header.time[:19] + "Z" | fromdate'; }

# provable_at HEIGHT: the first block in which the feed was stale, given one in which it was.
provable_at() {
  local height=$1 onset
  onset=$(query_contract "$guardian" '{"status":{}}' | jq -er '.latest.last_run.onset.time[:-9]')
  while [ "$(block_time $((height - 1)))" -ge "$onset" ]; do height=$((height - 1)); done
  echo "$height"
}

settled_at() { chain_rpc "tx_search?query=%22wasm-lookout_settled.round=$round%22" '.result.txs[0].height'; }

report_market() {
  local provable paused paid refusal
  paused=$(paused_at) paid=$(settled_at)
  provable=$(provable_at "$paused")
  if refusal=$(borrow 2>&1); then die "the market lent, although it is paused"; fi
  printf '%-30s  %6s  %12s\n' "" height "blocks later" \
    "The outage became provable" "$provable" 0 \
    "The guardian paused the market" "$paused" $((paused - provable)) \
    "The silent nodes paid" "$paid" $((paid - provable))
  echo "A loan is refused: ${refusal#error: }"
}

serve_dashboard() {
  (cd "$DASHBOARD" && exec node --import tsx scripts/build.ts --serve 0) >"$CHAIN_DIR/dashboard.log" 2>&1 &
  server=$!
  wait_for "the dashboard" grep -qs '^http' "$CHAIN_DIR/dashboard.log"
  page="$(grep -m1 '^http' "$CHAIN_DIR/dashboard.log")?rpc=$LOOKOUT_RPC&contract=$contract&payroll=$payroll"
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

[ "$*" != --shell ] || { shell=true && shift; }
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
[ -n "${LOOKOUT_BIN-}" ] || build_lookout dev
[[ $LOOKOUT_BIN = /* && -x $LOOKOUT_BIN ]] || die "LOOKOUT_BIN must be a program's absolute path, and it is $LOOKOUT_BIN"
if $shell; then
  build_wasm contracts/*
else
  build_wasm contracts/{"$protocol",stale-feed,demo-feed,circuit-breaker,guardian,payroll,demo-market}
fi

heading "Starting a chain and a price feed"
trap clean_up EXIT
chain_start normal
if $shell; then shell_prepare; else create_accounts; fi
feed_start
printf 'RPC   %s\nFeed  %s\n' "$LOOKOUT_RPC" "$FEED"

if $shell; then
  shell_run
  exit
fi

heading "Putting up a lending market that knows nothing of Lookout"
market=$(create_contract operator artifacts/demo-market.wasm '{}')
echo "Market  $market"

heading "Deploying $protocol"
deploy
! $dashboard || serve_dashboard

heading "Giving the guardian the market's pause role"
guard_market

heading "Starting the nodes"
for node in "${NODES[@]}"; do start_node "$node"; done

if $dashboard && [ -t 0 ]; then
  heading "The market is protected"
  read -rp "Open $page, and press Enter to stop the feed. "
fi

heading "Stopping the feed, which is stale after $MAX_AGE_SECONDS seconds"
if has_tripped || is_paused; then die "the alarm went off while the feed was running; this machine may be too busy"; fi
feed_stop
wait_for "the market to be paused" is_paused
wait_for "the breaker to trip" has_tripped
report

heading "lookout status"
as operator status

heading "The market is paused"
report_market

if $keep; then
  heading "Running until Ctrl-C"
  ! $dashboard || echo "The dashboard is at $page"
  echo "Each folder in $CHAIN_DIR named operator or nodeN has a key and a lookout.toml. Try:"
  echo "  $LOOKOUT_BIN status --config $CHAIN_DIR/node1/lookout.toml"
  echo "  tail -f $CHAIN_DIR/node3/watch.log"
  wait "$CHAIN_PID"
fi
