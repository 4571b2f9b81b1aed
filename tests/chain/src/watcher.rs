//! A running `lookout watch`.

use std::fs::{self, File};
use std::net::SocketAddr;
use std::process::{Child, Command, ExitStatus};
use std::thread;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use crate::{Account, merge, wait_for};

/// A child that does not outlive its test.
pub(crate) struct Process(Child);

impl Process {
    pub(crate) fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    pub(crate) fn wait(&mut self) -> ExitStatus {
        wait_for("lookout to exit", || self.0.try_wait().unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either call fails only if the process has already gone.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Dropping it sends SIGKILL, and prints its log if the test is failing.
pub struct Watcher {
    process: Process,
    log: NamedTempFile,
    address: String,
}

impl Watcher {
    /// Returns once it is watching. By default it takes evidence from the chain; `settings` is
    /// overlaid on its config file. Its state stays in the account's folder, for the next start.
    pub(crate) fn start(account: &Account, contract: &str, settings: Value) -> Self {
        let watch = json!({ "evidence": { "source": "chain" }, "listen": "127.0.0.1:0" });
        let mut config = json!({ "contract": contract, "watch": watch });
        merge(&mut config, settings);
        account.write_config("watch.toml", config);
        let log = NamedTempFile::new().unwrap();
        let mut command =
            account.command(&["watch", "--config", "watch.toml", "--log-format", "json"]);
        let mut watcher = Self {
            process: Process::spawn(command.stderr(File::create(&log).unwrap())),
            log,
            address: account.address.clone(),
        };
        watcher.wait_for_log(json!({ "message": "watching" }));
        watcher
    }

    /// The settings of a watcher that runs, and never has evidence.
    pub fn silenced() -> Value {
        json!({ "watch": { "evidence": { "source": "command", "command": ["true"] } } })
    }

    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap_or_default()
    }

    /// The log entries that have all the fields of `pattern`.
    pub fn logged(&self, pattern: &Value) -> Vec<Value> {
        let fields = pattern.as_object().unwrap();
        let log = self.log();
        // The last line may be half written.
        let entries = log
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok());
        entries
            .filter(|entry| fields.iter().all(|(key, value)| entry[key] == *value))
            .collect()
    }

    #[track_caller]
    pub fn wait_for_log(&mut self, pattern: Value) -> Value {
        wait_for(&format!("the log entry {pattern}"), || {
            assert_eq!(
                self.process.0.try_wait().unwrap(),
                None,
                "the watcher exited"
            );
            self.logged(&pattern).into_iter().next()
        })
    }

    /// Waits until an action of its has succeeded on chain, and gives the log entry.
    #[track_caller]
    pub fn wait_to_land(&mut self, action: &str) -> Value {
        self.wait_for_log(json!({ "message": "landed", "action": action, "ok": true }))
    }

    /// Where it serves `/health` and `/metrics`.
    pub fn listener(&mut self) -> SocketAddr {
        let entry = self.wait_for_log(json!({ "message": "listening" }));
        entry["address"].as_str().unwrap().parse().unwrap()
    }

    pub fn resident_kib(&self) -> u64 {
        let pid = self.process.0.id().to_string();
        let output = Command::new("ps")
            .args(["-o", "rss=", "-p", &pid])
            .output()
            .unwrap();
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .unwrap()
    }

    /// Sends SIGTERM, and requires a clean exit.
    #[track_caller]
    pub fn terminate(mut self) {
        kill_process(Pid::from_child(&self.process.0), Signal::TERM).unwrap();
        let status = self.process.wait();
        assert!(
            status.success(),
            "on SIGTERM the watcher ended with {status}"
        );
    }

    /// Sends SIGKILL.
    pub fn kill(mut self) {
        self.process.0.kill().unwrap();
        self.process.wait();
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("--- log of the watcher {}\n{}", self.address, self.log());
        }
    }
}
