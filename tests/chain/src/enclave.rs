//! A running `lookout enclave serve`.

use std::process::Stdio;

use lookout_enclave::host::{Address, Host};
use serde_json::{Value, json};

use crate::watcher::Process;
use crate::{Account, Deployment, wait_until};

const SOCKET: &str = "enclave.sock";

/// Dropping it sends SIGKILL.
pub struct Enclave {
    _process: Process,
    pub host: Host<Address>,
}

impl Enclave {
    /// As a config file in the account's folder names it.
    pub const ADDRESS: &str = "unix:enclave.sock";

    /// Returns once it answers.
    pub fn start(account: &Account) -> Self {
        let mut command = account.command(&["enclave", "serve", "--socket", SOCKET]);
        let _process = Process::spawn(command.stderr(Stdio::null()));
        let mut host = Host(Address::Unix(account.path(SOCKET)));
        wait_until("the enclave to listen", || host.status().is_ok());
        Self { _process, host }
    }

    pub fn registered(deployment: &Deployment, node: &Account) -> Self {
        let enclave = Self::start(node);
        Self::command(deployment, node, "register");
        enclave
    }

    /// Runs `lookout enclave ACTION` on the account's enclave.
    pub fn command(deployment: &Deployment, node: &Account, action: &str) -> Value {
        let watch = json!({ "evidence": { "source": "chain" }, "enclave": Self::ADDRESS });
        node.write_config(
            "enclave.toml",
            json!({ "contract": deployment.contract, "watch": watch }),
        );
        node.run(&["enclave", action, "--config", "enclave.toml"])
    }
}
