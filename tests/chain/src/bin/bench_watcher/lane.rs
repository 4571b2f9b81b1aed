//! A node's watcher and a baseline, equally far from the same validator.

use std::time::Duration;

use lookout_chain_tests::{Account, DelayProxy, Deployment, PENALTY, Watcher, chain};
use lookout_node::tendermint_rpc::query::Query;
use serde_json::json;

use crate::baseline::{Baseline, Sent};
use crate::tally::{Landings, Tally};
use crate::terms::WINDOW_BLOCKS;

pub struct Lane {
    round_trip_ms: u64,
    watcher: Watcher,
    node: Account,
    watcher_proxy: DelayProxy,
    baseline: Option<(Baseline, DelayProxy)>,
    sent: Sent,
    resident_kib: Vec<u64>,
    requests_before_quiet: u64,
    quiet_requests: u64,
}

impl Lane {
    pub fn open(deployment: &Deployment, round_trip_ms: u64, rounds: usize) -> Self {
        let proxy = || DelayProxy::start(chain().address(), Duration::from_millis(round_trip_ms));
        let (watcher_proxy, baseline_proxy) = (proxy(), proxy());
        let node = staked_node(deployment, rounds);
        let settings = json!({ "chain": { "rpc": [watcher_proxy.url()] } });
        Self {
            round_trip_ms,
            watcher: deployment.watch_with(&node, settings),
            node,
            watcher_proxy,
            baseline: Some((Baseline::start(baseline_proxy.address()), baseline_proxy)),
            sent: Sent::new(),
            resident_kib: Vec::new(),
            requests_before_quiet: 0,
            quiet_requests: 0,
        }
    }

    pub fn note_memory(&mut self) {
        self.resident_kib.push(self.watcher.resident_kib());
    }

    pub fn stop_baseline(&mut self) {
        if let Some((baseline, _proxy)) = self.baseline.take() {
            self.sent = baseline.stop();
        }
    }

    pub fn begin_quiet(&mut self) {
        self.requests_before_quiet = self.watcher_proxy.requests();
    }

    pub fn end_quiet(&mut self) {
        self.quiet_requests = self.watcher_proxy.requests() - self.requests_before_quiet;
    }

    /// Scores both clients on the windows that opened at `openings`, from the chain's index.
    pub fn close(self, openings: &[u64]) -> Tally {
        let quiet_kib = self.watcher.resident_kib();
        self.watcher.terminate();
        Tally {
            round_trip_ms: self.round_trip_ms,
            watcher: alert_landings(&self.node, openings),
            baseline: baseline_landings(&self.sent, openings),
            quiet_requests: self.quiet_requests,
            resident_kib: self.resident_kib,
            quiet_kib,
        }
    }
}

/// It can pay for missing every round, and still be on duty.
fn staked_node(deployment: &Deployment, rounds: usize) -> Account {
    let [node] = chain().accounts();
    let penalties = rounds as u128 + 2;
    chain().grant(&node.address, penalties * PENALTY);
    deployment.stake(&node, penalties);
    node
}

fn alert_landings(node: &Account, openings: &[u64]) -> Landings {
    // An alert that fails emits no event.
    let proven = chain().search(&Query::eq("wasm-lookout_proven.node", &*node.address));
    let heights = Vec::from_iter(proven.iter().map(|tx| tx.height.value()));
    Landings::of(openings, |opening| {
        (opening..opening + WINDOW_BLOCKS).find(|height| heights.contains(height))
    })
}

fn baseline_landings(sent: &Sent, openings: &[u64]) -> Landings {
    Landings::of(openings, |opening| {
        let receipt = chain().rpc.receipt(sent.get(&opening)?).unwrap()?;
        (receipt.code == 0).then_some(receipt.height)
    })
}
