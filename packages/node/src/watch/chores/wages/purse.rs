//! Whether the node can give a payroll's message its gas, its fee and a place in the next block.

use super::effort::widest;
use super::job::usual_gas;
use crate::capacity::Demand;
use crate::watch::chores::Bench;
use crate::watch::chores::reserve::has_fees;
use crate::watch::chores::tab::{REFILL_GAS, Tab};
use crate::watch::chores::timing::{Opening, Readiness, payroll_room};
use crate::watch::monitor::Standing;
use crate::watch::view::View;
use crate::watch::{Link, Result};

/// The payroll's share of unpaid work. It is kept apart, so that a subscriber cannot use up what a
/// check-in needs, nor a payroll what a notice needs.
const BUDGET_GAS: u64 = 8_000_000;
pub const PAYROLL_REFILL_GAS: u64 = 2 * REFILL_GAS;
/// In this many blocks at an epoch's end, a check-in no longer waits for a better moment.
const LAST_CALL_BLOCKS: u64 = 12;

#[derive(Default)]
pub struct Purse {
    tab: Tab,
    /// Whether the last message took the fees that [`can_pay`] keeps.
    has_dipped: bool,
}

impl Purse {
    pub fn refill(&mut self, height: u64) {
        self.tab.refill(height, PAYROLL_REFILL_GAS);
    }

    pub fn charge(&mut self, gas: u64, is_dip: bool) {
        self.tab.charge(gas);
        self.has_dipped = is_dip;
    }

    pub fn refund(&mut self, gas: u64) {
        self.tab.refund(gas);
        self.has_dipped = false;
    }

    pub fn has_gas(&self, gas: u64) -> bool {
        self.tab.affords(gas, BUDGET_GAS)
    }

    /// A collection can wait, so it leaves half of the budget to check-ins.
    pub fn has_gas_to_collect(&self, gas: u64) -> bool {
        self.tab.affords(gas, BUDGET_GAS / 2)
    }

    /// Whether a collection that would refill the key may go although [`can_pay`] says no. Only one may, as
    /// a false payroll can promise a refill for ever.
    pub fn may_dip(&self, view: &View<impl Link>, standing: &Standing, gas: u64) -> bool {
        !self.has_dipped && standing.can_spare(view.link.fee(gas))
    }
}

/// It leaves the fee of a report to a guardian too.
pub fn can_pay(view: &View<impl Link>, standing: &Standing, gas: u64) -> bool {
    has_fees(view, standing, gas.saturating_add(standing.alert_gas), true)
}

/// `None` if the next block is kept free. At the last call a message may use the start of the node's own
/// window, which can outlast an epoch. It may also follow this block's other errands, which a guardian
/// could have due in every free block. While `blocks_left` of the epoch is unknown, any call may be the last.
pub fn opening(
    view: &View<impl Link>,
    bench: &Bench,
    readiness: Readiness,
    blocks_left: Option<u64>,
) -> Result<Option<Opening>> {
    match blocks_left.is_none_or(|blocks| blocks <= LAST_CALL_BLOCKS) {
        true if bench.outbox.is_busy_beyond_fresh_errands(view) => Ok(None),
        true => Opening::by_timetable(view, bench.standing, readiness),
        false => Opening::find(view, bench.outbox, bench.standing, Readiness::MayOwe),
    }
}

/// Near a window, the nodes take turns.
pub fn has_room(
    view: &View<impl Link>,
    bench: &Bench,
    opening: &Opening,
    gas: u64,
) -> Result<bool> {
    let limits = bench.standing.subscribers.iter().map(|it| it.gas_limit);
    let duties = Demand::of(&view.post.config, opening.members, limits).block_gas();
    let block = bench.outbox.budget.block_gas.unwrap_or(u64::MAX);
    let (room, usual) = (payroll_room(block.saturating_sub(duties)), usual_gas(view));
    Ok(gas <= opening.allowance(view, room, usual, widest(usual).max(gas))?)
}
