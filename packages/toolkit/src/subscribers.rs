//! Telling guardians and breakers from other contracts.

use anyhow::{Context, Result, ensure};
use lookout_node::chain::Rpc;
use serde::Serialize;

use crate::contract::Contract;

pub const GUARDIAN_NAME: &str = "crates.io:lookout-guardian";
const BREAKER_NAME: &str = "crates.io:lookout-circuit-breaker";

/// What a contract says that it is. Any contract can say anything.
#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Guardian,
    Breaker,
    Other,
}

impl Kind {
    pub fn of(rpc: &Rpc, address: &str) -> Result<Self> {
        Ok(match cw2_name(rpc, address)?.as_deref() {
            Some(GUARDIAN_NAME) => Self::Guardian,
            Some(BREAKER_NAME) => Self::Breaker,
            _ => Self::Other,
        })
    }

    /// Also the name of the flag that takes such a contract's address.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Guardian => "guardian",
            Self::Breaker => "breaker",
            Self::Other => "subscriber",
        }
    }

    pub fn require(self, rpc: &Rpc, address: &str) -> Result<()> {
        ensure!(rpc.is_contract(address)?, "{address} is not a contract");
        let is_one = Self::of(rpc, address)? == self;
        ensure!(is_one, "{address} is not a {}", self.noun());
        Ok(())
    }

    pub fn among_subscribers(self, protocol: &Contract) -> Result<Vec<String>> {
        let mut found = vec![];
        for subscriber in protocol.subscribers(None)? {
            if Self::of(&protocol.rpc, subscriber.address.as_str())? == self {
                found.push(subscriber.address.into());
            }
        }
        Ok(found)
    }
}

/// The name that a contract has stored for itself. Reading it runs none of the contract's code.
pub fn cw2_name(rpc: &Rpc, address: &str) -> Result<Option<String>> {
    let version =
        (rpc.contract_version(address)).with_context(|| format!("cannot read {address}"))?;
    Ok(version.map(|version| version.contract))
}
