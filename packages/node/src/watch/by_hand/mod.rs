//! One alert by hand, sent the way that a watcher sends it.

mod draft;
mod errand;
mod turn;

use std::time::Duration;

use cosmwasm_std::Binary;

pub use self::draft::DraftAlert;
use self::errand::Errand;
pub use self::turn::Awaited;
use super::live::Wire;
use super::view::View;
use super::{Link, Live, Result};
use crate::chain::Receipt;
use crate::config::KeySource;

/// Short against any block time, as a window may be one block long.
const POLL: Duration = Duration::from_millis(50);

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

    /// Returns once it has landed. `tell` hears of each window that is waited for, with the height.
    pub fn send(&self, link: Live, mut tell: impl FnMut(u64, Awaited)) -> Result<Alerted> {
        let (patience, place) = (
            link.config.confirm_timeout(),
            (&*self.contract, self.node.as_deref()),
        );
        let (mut wire, mut post) = Wire::open(link, place, false, POLL)?;
        post.equip(self.vrf_key.as_ref())?;
        let mut errand = Errand::new(self, &wire);
        let mut height = 0;
        loop {
            let next = wire.network.require_block(height, patience);
            height = next.map_err(|error| errand.explain(&wire, error.into()))?;
            let mut view = View::new(&mut wire, &post, height);
            match errand.step(&mut view, &mut tell) {
                Ok(Some(alerted)) => return Ok(alerted),
                Err(error) if wire.withdraw() => return Err(error),
                // What was prepared has gone out, and the next block tells what became of it.
                Ok(None) | Err(_) => {}
            }
        }
    }
}
