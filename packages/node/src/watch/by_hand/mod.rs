//! One alert by hand, sent the way that a watcher sends it.

mod alert;
mod draft;
mod errand;
mod turn;

use std::time::Duration;

pub use self::alert::{AlertByHand, Alerted};
pub use self::draft::DraftAlert;
use self::errand::Errand;
pub use self::turn::Awaited;
use super::live::Wire;
use super::view::View;
use super::{Link, Live, Result};

/// Short against any block time, as a window may be one block long.
const POLL: Duration = Duration::from_millis(50);

impl AlertByHand {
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
