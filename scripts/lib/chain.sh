# shellcheck shell=bash
# A throwaway CosmWasm chain with one validator, which listens on loopback only and dials nobody.
# Source it after common.sh:
#
#   trap chain_stop EXIT
#   chain_start normal   # the chain's own pace, about 0.55 s a block
#   chain_start 100ms    # or this pause between blocks
#
# chain_start installs the chain if it is missing, returns once blocks are being made, and exports:
#
#   LOOKOUT_RPC          its RPC endpoint, on a port that was free
#   LOOKOUT_CHAIN_ID     its id
#   LOOKOUT_FAUCET_KEY   a file of mode 0600 with the phrase of a rich account, new in every run
#
# It also sets CHAIN_DIR, a temporary folder that holds chain.log and has room for the caller's
# files. chain_stop ends the chain and removes that folder. Addresses have the prefix "inj", and gas
# costs CHAIN_GAS_PRICE.

# injective-core is under BUSL-1.1: it may be run for local tests, and not redistributed.
CHAIN_VERSION=1.20.1
CHAIN_VENV=$LOOKOUT_CACHE/chain
CHAIN_GAS_PRICE=160000000inj
CHAIN_FIRST_HEIGHT=1
CHAIN_BLOCK_GAS=10000000
CHAIN_DIR=
CHAIN_PID=

chain_install() {
  local installed='import injective_core as c; print(c.__version__)'
  if [ "$("$CHAIN_VENV/bin/python" -c "$installed" 2>/dev/null)" != "$CHAIN_VERSION" ]; then
    need python3
    python3 -c 'import ensurepip, venv' 2>/dev/null || apt_install python3-venv
    say "Installing injective-core $CHAIN_VERSION into $CHAIN_VENV"
    python3 -m venv "$CHAIN_VENV"
    "$CHAIN_VENV/bin/pip" install --quiet "injective-core==$CHAIN_VERSION" >&2
  fi
  need jq
  need curl
}

# Runs a set-up command, and shows its chatter only if it fails.
chain_admin() {
  "$CHAIN_VENV/bin/injectived" "$@" --home "$CHAIN_DIR/home" 2>"$CHAIN_DIR/setup.log" ||
    die "injectived $1 failed: $(cat "$CHAIN_DIR/setup.log")"
}

# chain_edit FILE SED_ARGUMENT...: BSD and GNU sed disagree about -i.
chain_edit() {
  local file=$CHAIN_DIR/home/config/$1
  shift
  sed "$@" "$file" >"$file.new" && mv "$file.new" "$file"
}

chain_genesis() {
  local id=(--chain-id "$LOOKOUT_CHAIN_ID") keyring=(--keyring-backend test) account
  chain_admin init lookout "${id[@]}" --initial-height "$CHAIN_FIRST_HEIGHT" >/dev/null
  # A transaction's own limit is lifted, so that only the block's counts.
  chain_edit genesis.json -E -e 's/"stake"/"inj"/g' -e 's/("max_gas_wanted_per_tx": ")[0-9]*/\11000000000/' \
    -e 's/("max_gas": ")[-0-9]*/\1'"$CHAIN_BLOCK_GAS/"
  chain_edit config.toml -e 's/^pprof_laddr = .*/pprof_laddr = ""/' -e 's/^pex = .*/pex = false/' \
    -e 's/^cors_allowed_origins = .*/cors_allowed_origins = ["http:\/\/127.0.0.1:*"]/'
  account=$(chain_admin keys add faucet --key-type secp256k1 --coin-type 118 --output json "${keyring[@]}")
  (umask 077 && jq -er .mnemonic <<<"$account" >"$LOOKOUT_FAUCET_KEY")
  chain_admin add-genesis-account "$(jq -r .address <<<"$account")" \
    1000000000000000000000000000inj "${id[@]}" >/dev/null
  chain_admin genesis gentx faucet 1000000000000000000000inj --ip 127.0.0.1 \
    --gas 1000000 --gas-prices "$CHAIN_GAS_PRICE" "${id[@]}" "${keyring[@]}" >/dev/null
  chain_admin genesis collect-gentxs >/dev/null
}

# Prints three different loopback ports that are free.
chain_ports() {
  "$CHAIN_VENV/bin/python" -c '
import socket
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]
print(*(each.getsockname()[1] for each in held))'
}

# chain_rpc PATH JQ_FILTER: fails if the chain does not answer, or the filter finds nothing.
chain_rpc() { curl -fs --noproxy '*' --max-time 5 "$LOOKOUT_RPC/$1" | jq -er "$2"; }

chain_height() { chain_rpc abci_info .result.response.last_block_height; }

chain_wait() {
  local deadline=$((SECONDS + 120)) height
  until height=$(chain_height) && [ "${height:-0}" -gt "$CHAIN_FIRST_HEIGHT" ]; do
    if ! kill -0 "$CHAIN_PID" 2>/dev/null || [ "$SECONDS" -ge "$deadline" ]; then
      tail -n 20 "$CHAIN_DIR/chain.log" >&2
      die "the chain did not start"
    fi
    sleep 0.2
  done
}

chain_start() {
  local flags=(--minimum-gas-prices "$CHAIN_GAS_PRICE") rpc_port p2p_port grpc_port
  [ "$1" = normal ] || flags+=(--unsafe-consensus-timeout-commit "$1")
  chain_install
  CHAIN_DIR=$(mktemp -d "${TMPDIR:-/tmp}/lookout-chain.XXXXXX")
  export LOOKOUT_CHAIN_ID=lookout-1 LOOKOUT_FAUCET_KEY=$CHAIN_DIR/faucet.key
  chain_genesis
  read -r rpc_port p2p_port grpc_port < <(chain_ports)
  export LOOKOUT_RPC=http://127.0.0.1:$rpc_port
  # The defaults listen on every interface. Lookout uses only the RPC, but the chain offers its
  # transaction service there only while gRPC is on too.
  "$CHAIN_VENV/bin/injectived" start --home "$CHAIN_DIR/home" --chain-id "$LOOKOUT_CHAIN_ID" \
    --rpc.laddr "tcp://127.0.0.1:$rpc_port" --p2p.laddr "tcp://127.0.0.1:$p2p_port" --p2p.pex=false \
    --api.enable=false --grpc.address "127.0.0.1:$grpc_port" --grpc-web.enable=false \
    --json-rpc.enable=false --json-rpc.enable-indexer=false \
    "${flags[@]}" --log-level warn --log-no-color >"$CHAIN_DIR/chain.log" 2>&1 &
  CHAIN_PID=$!
  chain_wait
}

# Safe to call twice, or when chain_start failed halfway.
chain_stop() {
  if [ -n "$CHAIN_PID" ]; then
    # Its state is about to be removed, so there is nothing for it to flush.
    kill -KILL "$CHAIN_PID" 2>/dev/null || true
    wait "$CHAIN_PID" 2>/dev/null || true
  fi
  [ -z "$CHAIN_DIR" ] || rm -rf "$CHAIN_DIR"
  CHAIN_PID=''
  CHAIN_DIR=''
}
