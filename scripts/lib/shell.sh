# shellcheck shell=bash
# The shell of `scripts/devnet.sh --shell`, in which docs/tutorial.md takes place. Source it after feed.sh.

SHELL_KEYS=(team alice bob)

# Stands in for a team's own tools. It runs in a subshell, so that a failure does not end the user's shell.
devnet() (
  set -o pipefail
  usage="usage: devnet create WASM JSON | send ADDRESS JSON | query ADDRESS JSON | fund ADDRESS | stop-feed | start-feed"
  case "${1-} $#" in
  "create 3") create_contract team "$2" "$3" ;;
  "send 3") send_tx team wasm execute "$2" "$3" | jq -r '"done at height \(.height)"' ;;
  "query 3") query_contract "$2" "$3" ;;
  "fund 2") send_tx team bank send team "$2" 200000000000000000000inj | jq -r '"sent 200 INJ at height \(.height)"' ;;
  "stop-feed 1") touch "$CHAIN_DIR/feed.held" ;;
  "start-feed 1") rm -f "$CHAIN_DIR/feed.held" ;;
  "--help 1") echo "$usage" ;;
  *) die "$usage" ;;
  esac
)

# The chain's own client, as the manual's other pages use it.
injectived() { "$CHAIN_VENV/bin/injectived" "$@" --home "$CHAIN_DIR/home"; }

# Makes the folder that the shell starts in, with funded keys and the contracts' code.
shell_prepare() {
  local name addresses=()
  mkdir "$CHAIN_DIR/shell"
  ln -s "$PWD/artifacts" "$CHAIN_DIR/shell/artifacts"
  for name in "${SHELL_KEYS[@]}"; do addresses+=("$(create_key "$name" "$CHAIN_DIR/shell/$name.key")"); done
  fund "${addresses[@]}"
  # shellcheck disable=SC2034 # The shell's startup file declares them.
  RPC=$LOOKOUT_RPC ALICE=${addresses[1]} BOB=${addresses[2]}
  chain_edit 0 client.toml -e 's/^keyring-backend = .*/keyring-backend = "test"/' \
    -e "s|^node = .*|node = \"$RPC\"|" -e "s/^chain-id = .*/chain-id = \"$LOOKOUT_CHAIN_ID\"/"
}

# Ends what the user has left running in the background.
shell_end_jobs() {
  local job
  for job in $(jobs -p); do kill "$job" 2>/dev/null || true; done
  wait
}

shell_startup_file() {
  declare -p CHAIN_DIR CHAIN_VENV CHAIN_GAS_PRICE RPC FEED ALICE BOB
  declare -f say die chain_rpc chain_client send_tx attribute create_contract query_contract devnet injectived shell_end_jobs
  printf 'cd %q\n' "$CHAIN_DIR/shell"
  printf '%s\n' "PS1='devnet\$ '" 'unset HISTFILE LOOKOUT_CONFIG' 'trap shell_end_jobs EXIT'
}

# Runs Bash until it exits. Without a terminal, it runs the commands on standard input.
shell_run() {
  local startup=$CHAIN_DIR/shell.rc
  shell_startup_file >"$startup"
  mkdir "$CHAIN_DIR/bin"
  ln -s "$LOOKOUT_BIN" "$CHAIN_DIR/bin/lookout"
  PATH=$CHAIN_DIR/bin:$PATH
  echo "This shell has lookout, injectived, devnet, and the funded keys ${SHELL_KEYS[*]/%/.key}. Leave it to remove everything."
  if [ -t 0 ]; then
    bash --rcfile "$startup" -i || true
  else
    cat - >>"$startup"
    bash "$startup"
  fi
}
