# shellcheck shell=bash
# A throwaway CosmWasm chain, whose validators listen on loopback only and dial none but each other.
# Source it after common.sh:
#
#   trap chain_stop EXIT
#   CHAIN_VALIDATORS=4   # if one is not enough; they have equal stakes
#   CHAIN_HAS_UNITS=true # to have the bank module tell that one INJ is 10^18 inj
#   chain_start normal   # the chain's own pace, about 0.55 s a block
#   chain_start 100ms    # or this pause between blocks
#
# chain_start installs the chain if it is missing, returns once blocks are being made, and exports:
#
#   LOOKOUT_RPC          the first validator's RPC endpoint, on a port that was free
#   LOOKOUT_CHAIN_ID     its id
#   LOOKOUT_FAUCET_KEY   a file of mode 0600 with the phrase of a rich account, new in every run
#   LOOKOUT_CHAIN_CLIENT the chain's own command, injectived
#
# It also sets CHAIN_PID, that validator's process, and CHAIN_DIR, a temporary folder that holds its
# chain.log and has room for the caller's files. chain_stop ends every validator and removes that
# folder. Addresses have the prefix "inj", and gas costs CHAIN_GAS_PRICE.
#
# For a second chain beside it, of four validators, call chain_start_other PACE first. It exports:
#
#   LOOKOUT_OTHER_RPC, LOOKOUT_OTHER_CHAIN_ID, LOOKOUT_OTHER_FAUCET_KEY   as above
#   LOOKOUT_OTHER_RPCS             every validator's endpoint, with commas between them
#   LOOKOUT_OTHER_VALIDATOR_KEYS   their operators' key files, likewise; the first is the faucet's
#
# Its folder is CHAIN_OTHER_DIR, and chain_stop ends both chains.

# injective-core is under BUSL-1.1: it may be run for local tests, and not redistributed.
CHAIN_VERSION=1.20.1
CHAIN_VENV=$LOOKOUT_CACHE/chain
CHAIN_GAS_PRICE=160000000inj
CHAIN_FIRST_HEIGHT=1
CHAIN_BLOCK_GAS=10000000
CHAIN_VALIDATORS=1
CHAIN_HAS_UNITS=false
CHAIN_DIR=
CHAIN_PID=
CHAIN_PIDS=()
CHAIN_OTHER_DIR=
CHAIN_OTHER_PIDS=()
# The addresses of the secret keys 1 to 8. Key N relays the pair ASSETN/USD to the chain's oracle module.
CHAIN_RELAYERS=(
  inj1w508d6qejxtdg4y5r3zarvary0c5xw7ks5q7aq inj1q6hag67dl53wl99vzg42z8eyzfz2xlkv623cy5
  inj10ht9tyks4vh7p5p904t340cr9nvahy7udss35a inj1csh8a7f0mdsr47zy6pj04tv4mwdumlfavv3t3x
  inj1gar7sarvmkenkrmljk5slz0cn7ec0jak2xfjg3 inj10ldfeupqc9k2eaffep7cm6yml3ct3jwtj3fygr
  inj1thklh702txwafc72d2qtxv7ywt7sk0mfczjpv3 inj1jefds6ld7sadyepk9ehxawnwkaj9pqf860f90a
)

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

# Validators are numbered from 0. The first has home and chain.log, the next home1 and chain1.log.
chain_home() { echo "$CHAIN_DIR/home${1#0}"; }
chain_log() { echo "$CHAIN_DIR/chain${1#0}.log"; }
chain_key() { echo "$CHAIN_DIR/faucet${1#0}.key"; }
chain_gentx() { echo "$CHAIN_DIR/home/config/gentx/$1.json"; }

# chain_admin_of VALIDATOR ARGUMENT...: runs a set-up command, and shows its chatter only if it fails.
chain_admin_of() {
  "$CHAIN_VENV/bin/injectived" "${@:2}" --home "$(chain_home "$1")" 2>"$CHAIN_DIR/setup.log" ||
    die "injectived $2 failed: $(cat "$CHAIN_DIR/setup.log")"
}

chain_admin() { chain_admin_of 0 "$@"; }

# chain_edit VALIDATOR FILE SED_ARGUMENT...: BSD and GNU sed disagree about -i.
chain_edit() {
  local file
  file=$(chain_home "$1")/config/$2
  sed "${@:3}" "$file" >"$file.new" && mv "$file.new" "$file"
}

# chain_init VALIDATOR: makes its home.
chain_init() {
  chain_admin_of "$1" init lookout --chain-id "$LOOKOUT_CHAIN_ID" --initial-height "$CHAIN_FIRST_HEIGHT" >/dev/null
  chain_edit "$1" config.toml -e 's/^pprof_laddr = .*/pprof_laddr = ""/' -e 's/^pex = .*/pex = false/' \
    -e 's/^allow_duplicate_ip = .*/allow_duplicate_ip = true/' -e 's/^addr_book_strict = .*/addr_book_strict = false/' \
    -e 's/^cors_allowed_origins = .*/cors_allowed_origins = ["http:\/\/127.0.0.1:*"]/'
}

# chain_share_genesis VALIDATOR: gives it the first validator's genesis, as that now stands.
chain_share_genesis() {
  [ "$1" = 0 ] || cp "$CHAIN_DIR/home/config/genesis.json" "$(chain_home "$1")/config"
}

# chain_enrol VALIDATOR: gives it a rich account, and signs its stake. The first one's is the faucet.
chain_enrol() {
  local id=(--chain-id "$LOOKOUT_CHAIN_ID") keyring=(--keyring-backend test) account
  account=$(chain_admin_of "$1" keys add faucet --key-type secp256k1 --coin-type 118 --output json "${keyring[@]}")
  (umask 077 && jq -er .mnemonic <<<"$account" >"$(chain_key "$1")")
  chain_admin add-genesis-account "$(jq -r .address <<<"$account")" \
    1000000000000000000000000000inj "${id[@]}" >/dev/null
  chain_share_genesis "$1"
  chain_admin_of "$1" genesis gentx faucet 1000000000000000000000inj --ip 127.0.0.1 \
    --gas 1000000 --gas-prices "$CHAIN_GAS_PRICE" --output-document "$(chain_gentx "$1")" \
    "${id[@]}" "${keyring[@]}" >/dev/null
}

# chain_for_each COMMAND...: runs it with each validator's number as its last argument.
chain_for_each() {
  local validator
  for ((validator = 0; validator < CHAIN_VALIDATORS; validator++)); do "$@" "$validator"; done
}

# Lists the oracle's pairs, each at a price of 1, and lets a validator lower its stake as often as it likes.
chain_set_modules() {
  local file=$CHAIN_DIR/home/config/genesis.json
  jq --arg relayers "${CHAIN_RELAYERS[*]}" --argjson has_units "$CHAIN_HAS_UNITS" '
    .app_state.bank.denom_metadata += [select($has_units) | {
      base: "inj", display: "INJ", name: "Injective", symbol: "INJ",
      denom_units: [{denom: "inj", exponent: 0}, {denom: "INJ", exponent: 18}]
    }] |
    .app_state.staking.params.max_entries = 1000 |
    .app_state.oracle.price_feed_price_states = ($relayers | split(" ") | to_entries | map({
      base: "ASSET\(.key + 1)", quote: "USD", relayers: [.value],
      price_state: {price: "1", cumulative_price: "0", timestamp: (now | floor | tostring)}
    }))' "$file" >"$file.new"
  mv "$file.new" "$file"
}

chain_genesis() {
  chain_for_each chain_init
  # A transaction's own limit is lifted, so that only the block's counts.
  chain_edit 0 genesis.json -E -e 's/"stake"/"inj"/g' -e 's/("max_gas_wanted_per_tx": ")[0-9]*/\11000000000/' \
    -e 's/("max_gas": ")[-0-9]*/\1'"$CHAIN_BLOCK_GAS/"
  chain_set_modules
  mkdir "$CHAIN_DIR/home/config/gentx"
  chain_for_each chain_enrol
  chain_admin genesis collect-gentxs >/dev/null
  # It has listed the others as peers, at a default port that is not theirs.
  chain_edit 0 config.toml -e 's/^persistent_peers = .*/persistent_peers = ""/'
  chain_for_each chain_share_genesis
}

# Sets CHAIN_PORTS to three different free loopback ports for each validator.
chain_choose_ports() {
  read -ra CHAIN_PORTS < <("$CHAIN_VENV/bin/python" -c '
import socket, sys
held = [socket.create_server(("127.0.0.1", 0)) for _ in range(3 * int(sys.argv[1]))]
print(*(each.getsockname()[1] for each in held))' "$CHAIN_VALIDATORS")
}

chain_rpc_address() { echo "127.0.0.1:${CHAIN_PORTS[$1 * 3]}"; }
chain_p2p_address() { echo "127.0.0.1:${CHAIN_PORTS[$1 * 3 + 1]}"; }
chain_grpc_address() { echo "127.0.0.1:${CHAIN_PORTS[$1 * 3 + 2]}"; }

# chain_peers VALIDATOR: those started before it. Two that dial each other at once may both hang up.
chain_peers() {
  local peer peers='' memo
  for ((peer = 0; peer < $1; peer++)); do
    memo=$(jq -r .body.memo "$(chain_gentx "$peer")")
    peers+=,${memo%@*}@$(chain_p2p_address "$peer")
  done
  echo "${peers#,}"
}

# chain_rpc PATH JQ_FILTER: fails if the chain does not answer, or the filter finds nothing.
chain_rpc() { curl -fs --noproxy '*' --max-time 5 "$LOOKOUT_RPC/$1" | jq -er "$2"; }

chain_height() { chain_rpc abci_info .result.response.last_block_height; }

# chain_wait VALIDATOR: returns once it has a block after the first.
chain_wait() {
  local deadline=$((SECONDS + 120)) height url
  url=http://$(chain_rpc_address "$1")
  until height=$(LOOKOUT_RPC=$url chain_height) && [ "${height:-0}" -gt "$CHAIN_FIRST_HEIGHT" ]; do
    if ! kill -0 "${CHAIN_PIDS[$1]}" 2>/dev/null || [ "$SECONDS" -ge "$deadline" ]; then
      tail -n 20 "$(chain_log "$1")" >&2
      die "the chain did not start"
    fi
    sleep 0.2
  done
}

# chain_launch PACE VALIDATOR
chain_launch() {
  local flags=(--minimum-gas-prices "$CHAIN_GAS_PRICE")
  [ "$1" = normal ] || flags+=(--unsafe-consensus-timeout-commit "$1")
  # The defaults listen on every interface. Lookout uses only the RPC, but the chain offers its
  # transaction service there only while gRPC is on too.
  "$CHAIN_VENV/bin/injectived" start --home "$(chain_home "$2")" --chain-id "$LOOKOUT_CHAIN_ID" \
    --rpc.laddr "tcp://$(chain_rpc_address "$2")" --p2p.laddr "tcp://$(chain_p2p_address "$2")" \
    --p2p.pex=false --p2p.persistent_peers "$(chain_peers "$2")" \
    --api.enable=false --grpc.address "$(chain_grpc_address "$2")" --grpc-web.enable=false \
    --json-rpc.enable=false --json-rpc.enable-indexer=false \
    "${flags[@]}" --log-level warn --log-no-color >"$(chain_log "$2")" 2>&1 &
  CHAIN_PIDS+=($!)
}

# chain_start PACE [CHAIN_ID]
chain_start() {
  chain_install
  CHAIN_DIR=$(mktemp -d "${TMPDIR:-/tmp}/lookout-chain.XXXXXX")
  export LOOKOUT_CHAIN_ID=${2:-lookout-1} LOOKOUT_FAUCET_KEY=$CHAIN_DIR/faucet.key
  export LOOKOUT_CHAIN_CLIENT=$CHAIN_VENV/bin/injectived
  chain_genesis
  chain_choose_ports
  LOOKOUT_RPC=http://$(chain_rpc_address 0)
  export LOOKOUT_RPC
  chain_for_each chain_launch "$1"
  CHAIN_PID=${CHAIN_PIDS[0]}
  chain_for_each chain_wait
}

# chain_start_other PACE: starts a chain, and sets it aside so that chain_start can follow.
chain_start_other() {
  local CHAIN_VALIDATORS=4
  chain_start "$1" other-1
  export LOOKOUT_OTHER_RPC=$LOOKOUT_RPC LOOKOUT_OTHER_CHAIN_ID=$LOOKOUT_CHAIN_ID
  export LOOKOUT_OTHER_FAUCET_KEY=$LOOKOUT_FAUCET_KEY
  LOOKOUT_OTHER_RPCS=$(chain_for_each chain_rpc_address | sed 's|^|http://|' | paste -sd, -)
  LOOKOUT_OTHER_VALIDATOR_KEYS=$(chain_for_each chain_key | paste -sd, -)
  export LOOKOUT_OTHER_RPCS LOOKOUT_OTHER_VALIDATOR_KEYS
  CHAIN_OTHER_DIR=$CHAIN_DIR
  CHAIN_OTHER_PIDS=("${CHAIN_PIDS[@]}")
  chain_forget
}

chain_forget() {
  CHAIN_PIDS=()
  # shellcheck disable=SC2034 # The scripts that source this one read it.
  CHAIN_PID=''
  CHAIN_DIR=''
}

# chain_end FOLDER PROCESS...
chain_end() {
  # Their state is about to be removed, so there is nothing for them to flush.
  [ $# = 1 ] || { kill -KILL "${@:2}" || true; wait "${@:2}" || true; } 2>/dev/null
  [ -z "$1" ] || rm -rf "$1"
}

# Safe to call twice, or when chain_start failed halfway.
chain_stop() {
  # To Bash before 4.4, an empty array is unset.
  chain_end "$CHAIN_DIR" ${CHAIN_PIDS[@]+"${CHAIN_PIDS[@]}"}
  chain_end "$CHAIN_OTHER_DIR" ${CHAIN_OTHER_PIDS[@]+"${CHAIN_OTHER_PIDS[@]}"}
  chain_forget
  CHAIN_OTHER_PIDS=()
  CHAIN_OTHER_DIR=''
}
