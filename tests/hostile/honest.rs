//! An honest node: the real watcher, with its defaults.

use std::cell::RefCell;
use std::rc::Rc;

use lookout_node::watch::{Post, WatchConfig, Watcher};
use lookout_tests::node;
use serde_json::json;
use tempfile::TempDir;

use crate::chain::Chain;
use crate::deployment::Deployment;
use crate::link::{Account, Inbox};
use crate::market::{Market, Subset};
use crate::terms::{Condition, Terms};

pub struct Honest {
    pub number: usize,
    watcher: Watcher<Account>,
    reports: Option<Inbox>,
    /// How many seconds its source is behind the signers.
    lag: u64,
    pub wealth: u128,
    _state: TempDir,
}

impl Honest {
    pub fn start(
        number: usize,
        chain: &Rc<RefCell<Chain>>,
        deployment: &Deployment,
        terms: &Terms,
        lag: u64,
    ) -> Self {
        let (state, height) = (TempDir::new().unwrap(), chain.borrow().height());
        let config = json!({ "evidence": { "source": "chain" }, "state_dir": state.path() });
        let config: WatchConfig = serde_json::from_value(config).unwrap();
        let reports = matches!(terms.condition, Condition::Deviation { .. }).then(Inbox::default);
        let link = Account {
            chain: Rc::clone(chain),
            address: node(number),
            reports: reports.clone(),
            // Some nodes prepare, and some send only on the last block's word.
            lead_blocks: 3 * (number as u64 % 2),
            prepared: None,
        };
        let post = Post::find(&link, deployment.protocol.as_str(), None, height).unwrap();
        Self {
            number,
            watcher: Watcher::new(link, post, &config, &[], height).unwrap(),
            reports,
            lag,
            wealth: deployment.wealth(&chain.borrow(), &node(number)),
            _state: state,
        }
    }

    pub fn step(&mut self, height: u64, market: &Market) {
        if let Some(inbox) = &self.reports {
            let latest = market.report_by(market.now() - self.lag);
            inbox.replace(latest.map(|report| report.payload(Subset::All)));
        }
        self.watcher.step(height);
    }
}
