//! What is asked for, and what comes of it.

use std::time::Duration;

use cosmwasm_std::Binary;

use crate::chain::Receipt;
use crate::config::KeySource;

/// An alert for the node's next window, in lockstep or sequential.
#[non_exhaustive]
pub struct AlertByHand {
    pub contract: String,
    pub evidence: Binary,
    /// The node that a hot key acts for.
    pub node: Option<String>,
    pub vrf_key: Option<KeySource>,
    /// As in the `[watch]` table.
    pub extra_gas: u64,
    /// It gives up, with nothing sent, if the window has not opened by then.
    pub wait: Duration,
}

/// An alert that has landed.
#[non_exhaustive]
pub struct Alerted {
    pub receipt: Receipt,
    /// Whether it left the subscribers' notices for a retry.
    pub is_without_notices: bool,
}

impl AlertByHand {
    pub fn new(contract: &str, evidence: Binary, extra_gas: u64, wait: Duration) -> Self {
        Self {
            contract: contract.into(),
            evidence,
            node: None,
            vrf_key: None,
            extra_gas,
            wait,
        }
    }
}
