# shellcheck shell=bash
# The devnet's outside world: a faucet, a price feed and other teams' contracts, run with the chain's
# own client rather than with `lookout`. Source it after chain.sh.

FEED_PID=

# Runs the chain's client against the chain. Of a failure it shows the cause, and not the usage.
chain_client() {
  local log
  log=$(mktemp "$CHAIN_DIR/client.XXXXXX")
  "$CHAIN_VENV/bin/injectived" "$@" --home "$CHAIN_DIR/home" --node "$LOOKOUT_RPC" --output json 2>"$log" ||
    die "$(grep . "$log" | tail -n 1 | sed -E 's/.*(message index: 0:|Unknown desc =) //; s/: [a-z]+ wasm contract failed.*//')"
  rm "$log"
}

# send_tx SIGNER ARGUMENT...: sends a transaction, waits for it, and prints its result.
send_tx() {
  local sent result deadline=$((SECONDS + 60))
  sent=$(chain_client tx "${@:2}" --from "$1" --keyring-backend test --chain-id "$LOOKOUT_CHAIN_ID" \
    --gas auto --gas-adjustment 1.5 --gas-prices "$CHAIN_GAS_PRICE" --yes) || exit
  [ "$(jq .code <<<"$sent")" = 0 ] || die "the chain refused $2 $3: $(jq -r .raw_log <<<"$sent")"
  until result=$(chain_rpc "tx?hash=0x$(jq -r .txhash <<<"$sent")" .result); do
    [ "$SECONDS" -lt "$deadline" ] || die "$2 $3 did not land"
    sleep 0.2
  done
  [ "$(jq .tx_result.code <<<"$result")" = 0 ] || die "$2 $3 failed: $(jq -r .tx_result.log <<<"$result")"
  echo "$result"
}

# Reads a transaction's result, and prints the first event attribute of that name.
attribute() { jq -er --arg key "$1" 'first(.tx_result.events[].attributes[] | select(.key == $key).value)'; }

# create_contract SIGNER FILE MESSAGE: stores and instantiates it, and prints its address.
create_contract() {
  local code_id
  code_id=$(send_tx "$1" wasm store "$2" | attribute code_id | tr -d '"') || exit
  send_tx "$1" wasm instantiate "$code_id" "$3" --label "$(basename "$2" .wasm)" --no-admin |
    attribute _contract_address
}

# query_contract ADDRESS MESSAGE
query_contract() { chain_client query wasm contract-state smart "$1" "$2" | jq .data; }

# create_key NAME FILE: writes a new key for `lookout`, gives it to the client too, and prints its address.
create_key() {
  "$LOOKOUT_BIN" keys new --file "$2" --prefix inj --json 2>/dev/null | jq -r .address
  chain_admin keys add "$1" --recover --key-type secp256k1 --coin-type 118 --keyring-backend test <"$2" >/dev/null
}

# fund ADDRESS...: gives each of two or more accounts 1,000 INJ.
fund() { send_tx faucet bank multi-send faucet "$@" 1000000000000000000000inj >/dev/null; }

# Creates the feed at the address $FEED, and updates it in the background until feed_stop. It skips
# its updates while the file feed.held is in CHAIN_DIR.
feed_start() {
  local price='{"price":"65000"}'
  FEED=$(create_contract faucet artifacts/demo-feed.wasm "$price")
  touch "$CHAIN_DIR/feed.on"
  while [ -e "$CHAIN_DIR/feed.on" ]; do
    [ -e "$CHAIN_DIR/feed.held" ] || send_tx faucet wasm execute "$FEED" "{\"set_price\":$price}" >/dev/null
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
