//! What a state validator must fit: the rest of the deployment.

use lookout_api::config::Rules;
use lookout_ledger::Config;
use lookout_node::capacity::Demand;
use lookout_node::config::ChainConfig;

pub struct Outline<'a> {
    /// The one that it is deployed on.
    pub chain: &'a ChainConfig,
    /// The addresses of these two, if they exist.
    pub validator: Option<&'a str>,
    pub protocol: Option<&'a str>,
    pub config: &'a Config,
    pub rules: &'a Rules,
    /// The subscribers'.
    pub gas_limits: Vec<u64>,
}

impl Outline<'_> {
    /// What a window must hold, with every seat taken.
    pub fn demand(&self, evidence_bytes: usize) -> Demand {
        let gas_limits = self.gas_limits.iter().copied();
        Demand::new(self.rules, self.config.params.max_nodes, gas_limits)
            .with_evidence(self.rules, evidence_bytes)
    }
}
