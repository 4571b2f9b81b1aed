//! Prometheus metrics.

use std::sync::atomic::AtomicU64;
use std::time::Duration;

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::registry::Registry;

/// Amounts exceed 64 bits, so every gauge is a float.
type Level = Gauge<f64, AtomicU64>;

const OVERDUE_HELP: &str = "1 while the config names a payroll, and the node is on duty and is not \
    known to have checked in during this epoch or the last";
const TRANSACTIONS_HELP: &str = "The watcher's transactions. The label action is the message, where \
    register is an enclave's, retry_action is a guardian's retry, and advance includes a freeze. The \
    label outcome is sent, and later landed, failed (in a block), dropped (it got into none) or unknown \
    (its sequence was used, and there is no receipt)";
const ENDPOINT_LABELS_HELP: &str = "The label index is its place in chain.rpc, from 0, and endpoint \
    is its URL as far as the port";

/// Every action that the watcher counts transactions of.
const ACTIONS: &[&str] = &[
    "alert",
    "commit",
    "reveal",
    "register",
    "settle",
    "claim",
    "retry_notice",
    "report",
    "retry_action",
    "advance",
    "check_in",
    "collect",
];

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

impl Outcome {
    const ALL: [Self; 5] = [
        Self::Sent,
        Self::Landed,
        Self::Failed,
        Self::Dropped,
        Self::Unknown,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Sent => "sent",
            Self::Landed => "landed",
            Self::Failed => "failed",
            Self::Dropped => "dropped",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone)]
struct Transactions(Family<[(&'static str, &'static str); 2], Counter>);

impl Transactions {
    fn counter(&self, action: &'static str, outcome: Outcome) -> Counter {
        let labels = [("action", action), ("outcome", outcome.name())];
        self.0.get_or_create(&labels).clone()
    }
}

impl Default for Transactions {
    /// Prometheus sees no increase in a series that first appears at 1, so each starts at 0.
    fn default() -> Self {
        let transactions = Self(Family::default());
        for action in ACTIONS {
            for outcome in Outcome::ALL {
                transactions.counter(action, outcome);
            }
        }
        transactions
    }
}

type ByEndpoint = Family<[(&'static str, String); 2], Level>;

#[derive(Clone, Default)]
struct Endpoints {
    up: ByEndpoint,
    round_trip: ByEndpoint,
    height: ByEndpoint,
}

impl Endpoints {
    fn register(&self, registry: &mut Registry) {
        let registry = registry.sub_registry_with_prefix("endpoint");
        #[rustfmt::skip]
        let families = [
            ("up", "1 while the endpoint answers", &self.up),
            ("round_trip_seconds", "The endpoint's usual time for a request", &self.round_trip),
            ("height", "The latest block that the endpoint names", &self.height),
        ];
        for (name, help, levels) in families {
            let help = format!("{help}. {ENDPOINT_LABELS_HELP}");
            registry.register(name, help, levels.clone());
        }
    }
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
    pub(in crate::watch) gas_price: Level,
    pub(in crate::watch) wages_earned: Level,
    pub(in crate::watch) wages_owed: Level,
    pub(in crate::watch) check_in_overdue: Level,
    pub(in crate::watch) alerts: Counter,
    pub(in crate::watch) slashes: Counter,
    pub(in crate::watch) failovers: Counter,
    pub(in crate::watch) webhook_failures: Counter,
    transactions: Transactions,
    endpoints: Endpoints,
}

impl Metrics {
    pub(in crate::watch) fn count_transaction(&self, action: &'static str, outcome: Outcome) {
        debug_assert!(ACTIONS.contains(&action), "{action} is not in ACTIONS");
        self.transactions.counter(action, outcome).inc();
    }

    /// `index` tells apart endpoints that share an origin. The origin is all of a URL that is no secret.
    pub(in crate::watch) fn measure_endpoint(
        &self,
        index: usize,
        origin: &str,
        is_up: bool,
        round_trip: Duration,
        height: u64,
    ) {
        let labels = [("index", index.to_string()), ("endpoint", origin.into())];
        for (levels, value) in [
            (&self.endpoints.up, f64::from(u8::from(is_up))),
            (&self.endpoints.round_trip, round_trip.as_secs_f64()),
            (&self.endpoints.height, height as f64),
        ] {
            levels.get_or_create(&labels).set(value);
        }
    }

    /// The OpenMetrics text.
    pub fn render(&self, is_healthy: bool) -> String {
        let healthy = Level::default();
        healthy.set(f64::from(u8::from(is_healthy)));
        #[rustfmt::skip]
        let levels = [
            ("healthy", "1 when /health answers 200, and otherwise 0", &healthy),
            ("height", "The last block that the watcher worked through", &self.height),
            ("round", "The round of the next block", &self.round),
            ("stake", "The node's stake, in base units", &self.stake),
            ("penalties_left", "How many penalties the stake covers", &self.penalties_left),
            ("rewards", "Rewards not yet claimed, in base units", &self.rewards),
            ("fee_balance", "What the key has left for fees, in base units", &self.fee_balance),
            ("gas_price", "What the key pays for a unit of gas, in base units", &self.gas_price),
            ("wages_earned", "The node's wages so far, in base units", &self.wages_earned),
            ("wages_owed", "Wages not yet collected, in base units", &self.wages_owed),
            ("check_in_overdue", OVERDUE_HELP, &self.check_in_overdue),
        ];
        #[rustfmt::skip]
        let counters = [
            ("alerts", "Rounds that raised an alert, whoever sent it", &self.alerts),
            ("slashes", "Penalties that the node paid", &self.slashes),
            ("rpc_failovers", "Changes of the leading endpoint", &self.failovers),
            ("webhook_failures", "Notifications lost, over all receivers", &self.webhook_failures),
        ];
        let mut registry = Registry::with_prefix("lookout");
        for (name, help, level) in levels {
            registry.register(name, help, level.clone());
        }
        for (name, help, counter) in counters {
            registry.register(name, help, counter.clone());
        }
        let transactions = self.transactions.0.clone();
        registry.register("transactions", TRANSACTIONS_HELP, transactions);
        self.endpoints.register(&mut registry);
        let mut text = String::new();
        encode(&mut text, &registry).expect("writing to a string cannot fail");
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples(metrics: &Metrics, prefix: &str) -> Vec<String> {
        let text = metrics.render(true);
        let lines = text.lines().filter(|line| line.starts_with(prefix));
        lines.map(str::to_owned).collect()
    }

    #[test]
    fn every_transaction_counter_starts_at_zero() {
        let samples = samples(&Metrics::default(), "lookout_transactions_total{");
        assert_eq!(samples.len(), ACTIONS.len() * Outcome::ALL.len());
        assert!(samples.iter().all(|line| line.ends_with("} 0")));
    }

    #[test]
    fn an_endpoint_shows_its_latest_measurement() {
        let metrics = Metrics::default();
        metrics.measure_endpoint(1, "https://a", true, Duration::ZERO, 6);
        metrics.measure_endpoint(1, "https://a", false, Duration::from_millis(250), 7);
        let expected = [
            r#"lookout_endpoint_up{index="1",endpoint="https://a"} 0.0"#,
            r#"lookout_endpoint_round_trip_seconds{index="1",endpoint="https://a"} 0.25"#,
            r#"lookout_endpoint_height{index="1",endpoint="https://a"} 7.0"#,
        ];
        assert_eq!(samples(&metrics, "lookout_endpoint"), expected);
    }

    #[test]
    fn the_example_rules_name_only_metrics_that_are_served() {
        let metrics = Metrics::default();
        metrics.measure_endpoint(0, "https://a", true, Duration::ZERO, 1);
        let samples = samples(&metrics, "lookout_");
        let served = Vec::from_iter(samples.iter().flat_map(|it| it.split(['{', ' ']).next()));
        let rules = include_str!("../../../../../examples/prometheus/alerts.yml");
        let words = rules.split(|c: char| !c.is_alphanumeric() && c != '_');
        let named = Vec::from_iter(words.filter(|word| word.starts_with("lookout_")));
        assert!(!named.is_empty());
        for name in named {
            assert!(served.contains(&name), "{name} is not served");
        }
    }
}
