//! An incident's two times: when the market was paused, and when the silent nodes paid.

use lookout_api::event::Event;
use serde::Serialize;

use super::{Entry, Fact};
use crate::SimError;

/// Both counts of blocks are from `provable_at_height`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Pause {
    /// The first block in which the validator handed out evidence.
    pub provable_at_height: u64,
    /// As the market's `status` query gives it at the end.
    pub paused_at_height: u64,
    pub paused_after_blocks: u64,
    /// The block that settled the round, and took the penalties.
    pub paid_at_height: u64,
    pub paid_after_blocks: u64,
    /// What the market told a user who then tried to borrow.
    pub borrow_refusal: String,
}

pub fn time_pause(journal: &[Entry], paused_at_height: u64) -> Result<Pause, SimError> {
    let height_of = |what, is_it: fn(&Fact) -> bool| {
        let entry = journal.iter().find(|entry| is_it(&entry.fact));
        entry.map(|it| it.height).ok_or(SimError::Missing(what))
    };
    let provable_at_height = height_of("a stale feed", |fact| matches!(fact, Fact::FeedStale))?;
    let paid_at_height = height_of("a penalty", is_payment)?;
    let refusal = journal.iter().find_map(|entry| match &entry.fact {
        Fact::BorrowRefused { reason } => Some(reason.clone()),
        _ => None,
    });
    let since_provable = |height: u64| {
        (height.checked_sub(provable_at_height))
            .ok_or(SimError::Missing("an incident before its effects"))
    };
    Ok(Pause {
        provable_at_height,
        paused_at_height,
        paused_after_blocks: since_provable(paused_at_height)?,
        paid_at_height,
        paid_after_blocks: since_provable(paid_at_height)?,
        borrow_refusal: refusal.ok_or(SimError::Missing("a refused loan"))?,
    })
}

fn is_payment(fact: &Fact) -> bool {
    matches!(fact, Fact::Protocol(Event::Settled { payers: 1.., .. }))
}
