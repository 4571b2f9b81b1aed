//! The gas limit of a message.
//!
//! A chain simulates in its latest block, so a message for a window's first block cannot be
//! simulated: the window is not open yet. `settle` can be, and it does all that every message does.
//! The rest is an allowance, and a [reserve](crate::notice_gas) for each subscriber that may be
//! called. The limit is kept tight because blocks fill by gas asked for, and an alert that does not
//! fit in its window is slashed like silence.

use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_game::Window;

use super::view::View;
use super::{Link, Result};
use crate::notice_gas::{self, FAILURE_GAS};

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
    /// It may have evidence judged or a further round settled, and so call the subscribers.
    MayAlert { evidence_bytes: usize },
}

#[derive(Clone, Copy)]
pub(super) struct Gas {
    pub limit: u64,
    /// Whether part of the limit is kept for subscribers.
    pub is_for_subscribers: bool,
}

/// A simulated message.
pub(super) struct Trial {
    pub gas: Gas,
    /// The protocol's own.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub extra_gas: u64,
    /// A transaction that asks for more is refused.
    pub block_gas: Option<u64>,
}

impl Budget {
    /// For a message that must land in `window`.
    pub fn for_duty(
        self,
        view: &mut View<impl Link>,
        msg: &ExecuteMsg,
        work: Work,
        window: Window,
    ) -> Result<Gas> {
        let settling = self.try_out(view, &ExecuteMsg::Settle {})?.gas;
        let allowance = self.allowance(view, work)?;
        let mut limit = settling.limit.saturating_add(allowance.limit);
        if window.contains(view.height) {
            limit = limit.max(self.try_out(view, msg)?.gas.limit);
        }
        Ok(Gas {
            limit: self.within_a_block(limit),
            is_for_subscribers: settling.is_for_subscribers || allowance.is_for_subscribers,
        })
    }

    pub fn try_out(self, view: &mut View<impl Link>, msg: &ExecuteMsg) -> Result<Trial> {
        let contract = view.post.contract.as_str();
        let simulation = view.link.simulate(contract, msg)?;
        let events = Vec::from_iter(notice_gas::events_of(&simulation, contract));
        // A quiet simulation spares the query.
        let reserve = match events.is_empty() {
            true => 0,
            false => notice_gas::for_simulation(&simulation, contract, &view.subscribers()?),
        };
        let simulated = view.link.with_margin(simulation.gas_used);
        let gas = Gas {
            limit: self.within_a_block(simulated.saturating_add(reserve)),
            is_for_subscribers: reserve > 0,
        };
        Ok(Trial { gas, events })
    }

    fn allowance(self, view: &View<impl Link>, work: Work) -> Result<Gas> {
        let seats = SEAT_GAS * u64::from(view.post.config.params.max_nodes);
        let Work::MayAlert { evidence_bytes } = work else {
            return Ok(Gas {
                limit: BALLOT_GAS + seats,
                is_for_subscribers: false,
            });
        };
        let current = view.round()?;
        let is_notified = current.alerted && view.next_height() < current.span.end;
        let reserve = match is_notified {
            true => 0,
            false => notice_gas::for_one_notice(&view.subscribers()?),
        };
        // `extra_gas` has room for one subscriber's failure.
        let judging = (self.extra_gas).saturating_add(reserve.saturating_sub(FAILURE_GAS));
        Ok(Gas {
            limit: judging.saturating_add(seats + EVIDENCE_BYTE_GAS * evidence_bytes as u64),
            is_for_subscribers: reserve > 0,
        })
    }

    /// A subscriber that burns its gas in the simulation too is counted twice.
    fn within_a_block(self, gas: u64) -> u64 {
        gas.min(self.block_gas.unwrap_or(u64::MAX))
    }
}
