# shellcheck shell=bash
# The devnet's outside world: a faucet and a price feed, run with the chain's own client rather than
# with `lookout`. Source it after chain.sh.

FEED_PID=

# Sends a transaction from the faucet, waits for it, and prints its result.
faucet_tx() {
  local sent result deadline=$((SECONDS + 60))
  sent=$(chain_admin tx "$@" --from faucet --keyring-backend test --chain-id "$LOOKOUT_CHAIN_ID" \
    --node "$LOOKOUT_RPC" --gas auto --gas-adjustment 1.5 --gas-prices "$CHAIN_GAS_PRICE" \
    --yes --output json) || exit
  [ "$(jq .code <<<"$sent")" = 0 ] || die "the chain refused $1 $2: $(jq -r .raw_log <<<"$sent")"
  until result=$(chain_rpc "tx?hash=0x$(jq -r .txhash <<<"$sent")" .result.tx_result); do
    [ "$SECONDS" -lt "$deadline" ] || die "$1 $2 did not land"
    sleep 0.2
  done
  [ "$(jq .code <<<"$result")" = 0 ] || die "$1 $2 failed: $(jq -r .log <<<"$result")"
  echo "$result"
}

# Reads a transaction's result, and prints the first event attribute of that name.
attribute() { jq -er --arg key "$1" 'first(.events[].attributes[] | select(.key == $key).value)'; }

# query_contract ADDRESS MESSAGE
query_contract() {
  chain_admin query wasm contract-state smart "$1" "$2" --node "$LOOKOUT_RPC" --output json | jq .data
}

# Creates the feed at the address $FEED, and updates it in the background until feed_stop.
feed_start() {
  local code_id price='{"price":"65000"}'
  code_id=$(faucet_tx wasm store artifacts/demo-feed.wasm | attribute code_id | tr -d '"')
  FEED=$(faucet_tx wasm instantiate "$code_id" "$price" --label feed --no-admin | attribute _contract_address)
  touch "$CHAIN_DIR/feed.on"
  while [ -e "$CHAIN_DIR/feed.on" ]; do
    faucet_tx wasm execute "$FEED" "{\"set_price\":$price}" >/dev/null
    sleep 1
  done &
  FEED_PID=$!
}

# Lets the update that is under way finish, so that none lands later.
feed_stop() {
  [ -n "$FEED_PID" ] || return 0
  rm -f "$CHAIN_DIR/feed.on"
  wait "$FEED_PID" || true
  FEED_PID=''
}
