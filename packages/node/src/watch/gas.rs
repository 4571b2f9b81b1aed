//! The gas limit of a message that must land in a window.
//!
//! A chain simulates in its latest block, so a message for a window's first block cannot be
//! simulated: the window is not open yet. `settle` can be, and it does all that every message does.
//! The rest is an allowance. The limit is kept tight because blocks fill by gas asked for, and an
//! alert that does not fit in its window is slashed like silence.

use lookout_api::ExecuteMsg;
use lookout_game::Window;

use super::view::View;
use super::{Link, Result};

/// Storing a commitment or marking it revealed.
const BALLOT_GAS: u64 = 30_000;
/// Settling, for each seat.
const SEAT_GAS: u64 = 100;
/// Carrying a byte of evidence in the transaction and to the validator.
const EVIDENCE_BYTE_GAS: u64 = 40;

/// What a message does beyond `settle`.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// It records a ballot.
    Ballot,
    /// It may have evidence judged or a round settled, and so call the subscribers.
    MayAlert { evidence_bytes: usize },
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub extra_gas: u64,
}

impl Budget {
    pub fn limit(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
        work: Work,
        window: Window,
    ) -> Result<u64> {
        let allowed = simulated(view, &ExecuteMsg::Settle {})?;
        let allowed = allowed.saturating_add(self.allowance(view, work)?);
        if !window.contains(view.height) {
            return Ok(allowed);
        }
        // A subscriber may use more gas in the real call than in a simulation, so the allowance
        // still applies.
        Ok(allowed.max(simulated(view, msg)?))
    }

    fn allowance(self, view: &View<impl Link>, work: Work) -> Result<u64> {
        let seats = SEAT_GAS * u64::from(view.post.config.params.max_nodes);
        let Work::MayAlert { evidence_bytes } = work else {
            return Ok(BALLOT_GAS + seats);
        };
        let current = view.round()?;
        let is_notified = current.alerted && view.next_height() < current.span.end;
        let subscribers = if is_notified {
            0
        } else {
            view.subscriber_gas()?
        };
        let evidence = EVIDENCE_BYTE_GAS * evidence_bytes as u64;
        Ok((self.extra_gas.saturating_add(subscribers)).saturating_add(seats + evidence))
    }
}

pub(super) fn simulated(view: &mut View<impl Link>, msg: &ExecuteMsg) -> Result<u64> {
    let simulation = view.link.simulate(&view.post.contract, msg)?;
    Ok(view.link.with_margin(simulation.gas_used))
}
