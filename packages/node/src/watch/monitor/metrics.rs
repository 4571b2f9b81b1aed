//! Prometheus metrics.

use std::sync::atomic::AtomicU64;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::registry::Registry;

/// Amounts exceed 64 bits, so every gauge is a float.
type Level = Gauge<f64, AtomicU64>;

#[derive(Clone, Copy)]
pub(in crate::watch) enum Outcome {
    Sent,
    Landed,
    /// It is in a block, and failed there.
    Failed,
    /// It expired, or the mempool let it go.
    Dropped,
    /// Its sequence was used, and there is no receipt.
    Unknown,
}

/// Clones share their values.
#[derive(Clone, Default)]
pub struct Metrics {
    pub(in crate::watch) height: Level,
    pub(in crate::watch) round: Level,
    pub(in crate::watch) stake: Level,
    pub(in crate::watch) penalties_left: Level,
    pub(in crate::watch) rewards: Level,
    pub(in crate::watch) fee_balance: Level,
    pub(in crate::watch) alerts: Counter,
    pub(in crate::watch) slashes: Counter,
    pub(in crate::watch) failovers: Counter,
    pub(in crate::watch) webhook_failures: Counter,
    transactions: Family<[(&'static str, &'static str); 2], Counter>,
}

impl Metrics {
    pub(in crate::watch) fn count_transaction(&self, action: &'static str, outcome: Outcome) {
        let outcome = match outcome {
            Outcome::Sent => "sent",
            Outcome::Landed => "landed",
            Outcome::Failed => "failed",
            Outcome::Dropped => "dropped",
            Outcome::Unknown => "unknown",
        };
        let labels = [("action", action), ("outcome", outcome)];
        self.transactions.get_or_create(&labels).inc();
    }

    /// The OpenMetrics text.
    pub fn render(&self, is_healthy: bool) -> String {
        let healthy = Level::default();
        healthy.set(f64::from(u8::from(is_healthy)));
        let levels = [
            ("healthy", "1 when /health answers 200", &healthy),
            ("height", "The last block worked through", &self.height),
            ("round", "The round of the next block", &self.round),
            ("stake", "The node's stake", &self.stake),
            ("penalties_left", "Penalties covered", &self.penalties_left),
            ("rewards", "Rewards not yet claimed", &self.rewards),
            ("fee_balance", "What is left for fees", &self.fee_balance),
        ];
        let counters = [
            ("alerts", "Alerted rounds seen", &self.alerts),
            ("slashes", "Penalties that the node paid", &self.slashes),
            ("rpc_failovers", "Changes of endpoint", &self.failovers),
            ("webhook_failures", "Messages lost", &self.webhook_failures),
        ];
        let mut registry = Registry::with_prefix("lookout");
        for (name, help, level) in levels {
            registry.register(name, help, level.clone());
        }
        for (name, help, counter) in counters {
            registry.register(name, help, counter.clone());
        }
        let help = "Transactions, by action and outcome";
        registry.register("transactions", help, self.transactions.clone());
        let mut text = String::new();
        encode(&mut text, &registry).expect("writing to a string cannot fail");
        text
    }
}
