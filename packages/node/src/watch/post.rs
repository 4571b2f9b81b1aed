//! The node and the contract that a watcher is for.

use std::num::NonZeroU64;

use lookout_api::QueryMsg;
use lookout_api::response::ConfigResponse;
use lookout_game::Clock;

use super::{Link, Result, WatchError};
use crate::chain::ChainError;
use crate::config::KeySource;
use crate::vrf_key::VrfKey;

/// Which node is watched for, and in which contract. None of it changes while the watcher runs.
pub struct Post {
    pub contract: String,
    pub node: String,
    pub config: ConfigResponse,
    pub clock: Clock,
    pub(super) vrf_key: Option<VrfKey>,
}

impl Post {
    /// Reads the contract's config. Without `node`, the link's own account is the node.
    pub fn find(link: &impl Link, contract: &str, node: Option<&str>, height: u64) -> Result<Self> {
        let not_a_protocol = |reason| WatchError::NotAProtocol {
            contract: contract.into(),
            reason,
        };
        let config: ConfigResponse = match link.query(contract, &QueryMsg::Config {}, height) {
            Err(error @ ChainError::Refused { .. }) => Err(not_a_protocol(error.to_string()))?,
            other => other?,
        };
        let clock = Clock {
            start_height: config.start_height,
            period: NonZeroU64::new(config.period_blocks)
                .ok_or_else(|| not_a_protocol("its period is zero".into()))?,
        };
        Ok(Self {
            contract: contract.into(),
            node: node.unwrap_or(link.address()).into(),
            config,
            clock,
            vrf_key: None,
        })
    }

    /// Loads the key of the `vrf` order, if the contract has it.
    pub(super) fn equip(&mut self, vrf_key: Option<&KeySource>) -> Result<()> {
        self.vrf_key = VrfKey::for_rules(&self.config.rules, vrf_key)?;
        Ok(())
    }
}
