//! A newcomer with the chain's own client follows "Set up" in docs/node.md, and is paid.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, thread};

use lookout_chain_tests::{Deployment, PENALTY, Plan, chain, wait_for};
use lookout_payroll::msg::QueryMsg;
use lookout_payroll::response::AccountResponse;
use serde_json::json;
use tempfile::TempDir;

const PAGE: &str = include_str!("../../../../docs/node.md");
const WAGE: u128 = PENALTY / 50;
const EPOCH_BLOCKS: u32 = 12;

/// The client keeps its keys in the folder, and the watcher takes a free port. `verify` is the one
/// command that may fail: these terms are a test's, and the reader decides what its findings mean.
const PROLOGUE: &str = r#"
set -eo pipefail
injectived() { "$CLIENT" "$@" --home client --keyring-backend test; }
lookout() {
  case "$*" in
  init*) "$LOOKOUT" "$@" --listen 127.0.0.1:0 ;;
  verify) "$LOOKOUT" verify || [ $? = 3 ] ;;
  watch) exec "$LOOKOUT" watch ;;
  *) "$LOOKOUT" "$@" ;;
  esac
}
"#;

/// An empty folder, and the shell in it.
struct Newcomer {
    folder: TempDir,
    contract: String,
}

/// A step that is still running. It does not outlive the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Either call fails only if the process has already gone.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Newcomer {
    fn start(&self, script: &str, output: &str) -> Running {
        let setting = |name| env::var_os(name).unwrap();
        let output = File::create(self.folder.path().join(output)).unwrap();
        let mut shell = Command::new("bash");
        shell.args(["-c", &format!("{PROLOGUE}{script}")]);
        shell.current_dir(&self.folder).env_clear();
        shell.envs([("RPC", chain().url()), ("CONTRACT", &self.contract)]);
        shell.env("HOME", self.folder.path());
        shell.env("PATH", setting("PATH"));
        shell.env("CLIENT", setting("LOOKOUT_CHAIN_CLIENT"));
        shell.env("LOOKOUT", setting("LOOKOUT_BIN"));
        shell
            .stdin(Stdio::null())
            .stdout(output.try_clone().unwrap());
        Running(shell.stderr(output).spawn().unwrap())
    }

    /// Gives all that it printed.
    #[track_caller]
    fn run(&self, script: &str) -> String {
        let mut step = self.start(script, "step.log");
        let status = wait_for("a step to end", || step.0.try_wait().unwrap());
        let printed = read(&self.folder.path().join("step.log"));
        assert!(status.success(), "{script}\n{printed}");
        printed
    }
}

impl Drop for Newcomer {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("{}", read(&self.folder.path().join("watch.log")));
        }
    }
}

fn read(file: &Path) -> String {
    fs::read_to_string(file).unwrap_or_default()
}

/// The section's three blocks of commands.
fn steps() -> [&'static str; 3] {
    let (_, section) = PAGE.split_once("\n## Set up\n").unwrap();
    let (section, _) = section.split_once("\n### ").unwrap();
    let blocks = section.split("```sh\n").skip(1);
    let blocks = Vec::from_iter(blocks.map(|block| block.split_once("```").unwrap().0));
    blocks.try_into().unwrap()
}

/// A node's wages so far, and the part that it has collected.
fn wages(deployment: &Deployment, node: &str) -> (u128, u128) {
    let (payroll, node) = (deployment.payroll.as_ref().unwrap(), node.into());
    let found: AccountResponse = chain().query(payroll, &QueryMsg::Account { node });
    (found.account).map_or((0, 0), |it| {
        (it.earned.u128(), (it.earned - it.owed).u128())
    })
}

#[test]
#[ignore = "needs a chain: scripts/e2e.sh"]
fn a_wallets_key_goes_from_init_to_collected_wages_and_a_sleeping_node_earns_none() {
    let [operator, sleeper] = chain().accounts();
    let deployment = Plan::lockstep()
        .with(json!({ "protocol": { "allowlist": [sleeper.address] } }))
        .payroll(WAGE, EPOCH_BLOCKS, 1000 * WAGE)
        .deploy(operator);
    deployment.stake(&sleeper, 2);
    let newcomer = Newcomer {
        folder: TempDir::new().unwrap(),
        contract: deployment.contract.clone(),
    };
    let [configure, stake_and_watch, look] = steps();

    let printed = newcomer.run(configure);
    let address = newcomer.run("injectived keys show node --address");
    let address = address.trim();
    assert_eq!(printed.lines().last(), Some(address), "{printed}");
    let funds = 3 * PENALTY;
    chain().grant(address, funds);
    deployment.operator.run(&["owner", "allow", address]);

    let mut watcher = newcomer.start(stake_and_watch, "watch.log");
    wait_for("a collected wage", || {
        assert_eq!(watcher.0.try_wait().unwrap(), None, "the step ended");
        Some(()).filter(|()| wages(&deployment, address).1 > 0)
    });
    let status = newcomer.run(look);
    assert!(status.contains("0.02 INJ"), "{status}");
    drop(watcher);

    // What it had sent by then lands or times out within an epoch.
    chain().wait_for_height(chain().height() + u64::from(EPOCH_BLOCKS));
    let (earned, collected) = wages(&deployment, address);
    assert_eq!(
        chain().balance(address),
        funds - 2 * PENALTY + collected - chain().fees_paid(address)
    );
    chain().wait_for_height(chain().height() + 2 * u64::from(EPOCH_BLOCKS));
    assert_eq!(wages(&deployment, address).0, earned);
    assert_eq!(wages(&deployment, &sleeper.address), (0, 0));
}
