//! An honest node: the real watcher, with its defaults.

use std::cell::RefCell;
use std::rc::Rc;

use cosmwasm_std::Binary;
use lookout_node::watch::{Concern, Post, WatchConfig, Watcher};
use lookout_tests::node;
use serde_json::json;
use tempfile::TempDir;

use crate::chain::Chain;
use crate::deployment::Deployment;
use crate::link::{Account, Inbox};
use crate::state::Endpoint;

/// Where a watcher's evidence comes from.
pub enum Source {
    Validator,
    Reports,
    Blocks(Endpoint),
}

pub struct Honest {
    pub number: usize,
    watcher: Watcher<Account>,
    /// As it is before a watcher has used it.
    link: Account,
    /// How many seconds its source is behind the signers.
    lag: u64,
    pub wealth: u128,
    state: TempDir,
}

impl Honest {
    pub fn start(
        number: usize,
        chain: &Rc<RefCell<Chain>>,
        deployment: &Deployment,
        source: Source,
        lag: u64,
    ) -> Self {
        let link = Account {
            chain: Rc::clone(chain),
            address: node(number),
            reports: matches!(source, Source::Reports).then(Inbox::default),
            endpoint: match source {
                Source::Blocks(endpoint) => Some(endpoint),
                Source::Validator | Source::Reports => None,
            },
            // Some nodes prepare, and some send only on the last block's word.
            lead_blocks: 3 * (number as u64 % 2),
            prepared: None,
        };
        let state = TempDir::new().unwrap();
        Self {
            number,
            watcher: watch(&link, deployment, &state),
            link,
            lag,
            wealth: deployment.wealth(&chain.borrow(), &node(number)),
            state,
        }
    }

    /// Between two blocks, so it is never away. Only its state folder is kept.
    pub fn restart(self, deployment: &Deployment) -> Self {
        drop(self.watcher);
        Self {
            watcher: watch(&self.link, deployment, &self.state),
            ..self
        }
    }

    /// What its health says is wrong.
    pub fn problem(&self, concern: Concern) -> Option<String> {
        self.watcher.health().report().problems.remove(&concern)
    }

    /// `report` gives the latest one for a source that is so many seconds behind.
    pub fn step(&mut self, height: u64, report: impl FnOnce(u64) -> Option<Binary>) {
        if let Some(inbox) = &self.link.reports {
            inbox.replace(report(self.lag));
        }
        self.link.endpoint.iter().for_each(Endpoint::catch_up);
        self.watcher.step(height);
    }
}

fn watch(link: &Account, deployment: &Deployment, state: &TempDir) -> Watcher<Account> {
    let config = json!({ "evidence": { "source": "chain" }, "state_dir": state.path() });
    let config: WatchConfig = serde_json::from_value(config).unwrap();
    let height = link.chain.borrow().height();
    link.endpoint.iter().for_each(Endpoint::catch_up);
    let post = Post::find(link, deployment.protocol.as_str(), None, height).unwrap();
    Watcher::new(link.clone(), post, &config, &[], height).unwrap()
}
