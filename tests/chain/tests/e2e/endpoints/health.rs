//! Reading `/health` and `watch --check`.

use std::net::SocketAddr;

use lookout_chain_tests::{Account, Deployment, Watcher, chain, get, wait_for};
use serde_json::{Value, json};

/// Two rounds and a half, which is also longer than the pause between a watcher's probes.
const PATIENCE_BLOCKS: u64 = 40;

#[derive(Debug)]
pub struct Health {
    status: u16,
    body: Value,
}

impl Health {
    pub fn is_good(&self) -> bool {
        self.status == 200
    }

    pub fn has_problem(&self, name: &str) -> bool {
        self.status == 503 && self.body["problems"].get(name).is_some()
    }

    pub fn has_warning(&self, name: &str) -> bool {
        self.body["warnings"].get(name).is_some()
    }
}

#[derive(Clone, Copy)]
pub struct Monitor(SocketAddr);

impl Monitor {
    pub fn of(watcher: &mut Watcher) -> Self {
        Self(watcher.listener())
    }

    pub fn read(self) -> Health {
        let (status, body) = get(self.0, "/health");
        let body = serde_json::from_str(&body).unwrap();
        Health { status, body }
    }

    /// Fails if the chain reaches `height` first.
    #[track_caller]
    pub fn expect_before(self, height: u64, holds: impl Fn(&Health) -> bool) {
        let health = wait_for("health to change", || {
            let is_late = chain().height() >= height;
            Some(self.read()).filter(|health| is_late || holds(health))
        });
        assert!(holds(&health), "at height {height}: {health:?}");
    }

    #[track_caller]
    pub fn expect_soon(self, holds: impl Fn(&Health) -> bool) {
        self.expect_before(chain().height() + PATIENCE_BLOCKS, holds);
    }

    #[track_caller]
    pub fn wait_until_healthy(self) {
        self.expect_soon(Health::is_good);
    }
}

/// What `watch --check` said.
#[derive(Debug)]
pub struct Checkup {
    passed: bool,
    report: Value,
}

impl Checkup {
    #[track_caller]
    pub fn run(deployment: &Deployment, account: &Account, mut settings: Value) -> Self {
        settings["contract"] = json!(deployment.contract);
        settings["watch"]["evidence"]["source"] = json!("chain");
        account.write_config("check.toml", settings);
        let outcome = account.attempt(&["watch", "--check", "--json", "--config", "check.toml"]);
        let report = serde_json::from_str(&outcome.stdout);
        Self {
            passed: outcome.success,
            report: report.unwrap_or_else(|_| panic!("there is no report: {outcome:?}")),
        }
    }

    #[track_caller]
    pub fn assert_warns_of(&self, words: &str) {
        assert!(self.passed && self.lists("warnings", words), "{self:?}");
    }

    #[track_caller]
    pub fn assert_fails_for(&self, words: &str) {
        assert!(!self.passed && self.lists("problems", words), "{self:?}");
    }

    fn lists(&self, list: &str, words: &str) -> bool {
        let mut sentences = self.report[list].as_array().into_iter().flatten();
        sentences.any(|sentence| sentence.as_str().unwrap().contains(words))
    }
}
