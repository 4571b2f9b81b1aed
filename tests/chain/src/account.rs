//! Someone with a key, a folder and the `lookout` command.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use lookout_node::chain::{Msg, Receipt, Sender};
use serde::Serialize;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::chain::{chain_table, sender, setting};
use crate::watcher::Process;
use crate::{Flaky, Version, chain, merge};

const KEY_FILE: &str = "account.key";

pub struct Account {
    pub address: String,
    /// Whose `lookout` it runs from now on. What is already running carries on.
    pub version: Version,
    folder: TempDir,
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    pub success: bool,
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Account {
    pub(crate) fn generate() -> Self {
        let mut account = Self {
            address: String::new(),
            version: Version::Current,
            folder: TempDir::new().unwrap(),
        };
        let report = account.run(&["keys", "new", "--file", KEY_FILE, "--prefix", "inj"]);
        account.address = report["address"].as_str().unwrap().into();
        account
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn key_file(&self) -> PathBuf {
        self.path(KEY_FILE)
    }

    /// Writes a TOML file: this account's `[chain]` and `[key]`, overlaid with `settings`.
    pub fn write_config(&self, name: &str, settings: Value) {
        let mut config = json!({ "chain": chain_table(), "key": { "file": KEY_FILE } });
        merge(&mut config, settings);
        fs::write(self.path(name), toml::to_string(&config).unwrap()).unwrap();
    }

    /// `lookout`, in this account's folder and blind to the caller's own settings.
    pub(crate) fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(self.version.lookout());
        command
            .args(args)
            .current_dir(&self.folder)
            .env_clear()
            .stdin(Stdio::null());
        command.env("PATH", setting("PATH"));
        command
    }

    /// Runs a command that may fail.
    pub fn attempt(&self, args: &[&str]) -> Outcome {
        let files = TempDir::new().unwrap();
        let [stdout, stderr] = ["stdout", "stderr"].map(|name| files.path().join(name));
        let mut command = self.command(args);
        command
            .stdout(File::create(&stdout).unwrap())
            .stderr(File::create(&stderr).unwrap());
        let status = Process::spawn(&mut command).wait();
        Outcome {
            success: status.success(),
            code: status.code(),
            stdout: fs::read_to_string(stdout).unwrap(),
            stderr: fs::read_to_string(stderr).unwrap(),
        }
    }

    /// Runs a command that must succeed, and gives its JSON.
    #[track_caller]
    pub fn run(&self, args: &[&str]) -> Value {
        let outcome = self.attempt(&[args, &["--json"]].concat());
        assert!(
            outcome.success,
            "lookout {args:?} failed: {}",
            outcome.stderr
        );
        serde_json::from_str(&outcome.stdout).unwrap()
    }

    /// Signs with this account's key, for what the command line does not offer.
    pub fn sender(&self) -> Sender {
        chain().sender(&self.key_file())
    }

    /// As [`Self::sender`], with this as its only endpoint.
    pub fn sender_through(&self, endpoint: &Flaky) -> Sender {
        let mut table = chain_table();
        table["rpc"] = json!([endpoint.url()]);
        sender(&serde_json::from_value(table).unwrap(), &self.key_file())
    }

    #[track_caller]
    pub fn execute(&self, contract: &str, msg: &impl Serialize) -> Receipt {
        self.sender()
            .send(&[Msg::execute(contract, msg, vec![]).unwrap()])
            .unwrap()
    }

    /// Sends a transaction without a simulation, so that it lands even if it fails.
    #[track_caller]
    pub fn execute_with_gas(&self, contract: &str, msg: &impl Serialize, gas: u64) -> Receipt {
        let msg = Msg::execute(contract, msg, vec![]).unwrap();
        chain().receipt(&self.sender().submit(&[msg], gas, 0).unwrap().hash)
    }

    /// Makes a new contract from the code of that name, and gives its address.
    #[track_caller]
    pub fn instantiate(&self, name: &str, msg: &impl Serialize) -> String {
        let instantiate = Msg::Instantiate {
            code_id: chain().code_id(name),
            label: name.into(),
            admin: None,
            msg: serde_json::to_vec(msg).unwrap(),
            funds: vec![],
        };
        self.sender()
            .send(&[instantiate])
            .unwrap()
            .contract_address()
            .unwrap()
    }
}
