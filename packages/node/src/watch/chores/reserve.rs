//! The fees that no guardian and no payroll can take.

use crate::watch::Link;
use crate::watch::monitor::Standing;
use crate::watch::view::View;

/// A node keeps the fees of this much gas, if that is more than those of ten alerts. The owner could
/// otherwise lower the subscribers' limits, have a guardian take the rest, and raise them again.
const FLOOR_GAS: u64 = 20_000_000;

/// Whether the key can spare the fee of `gas`.
pub fn has_fees(view: &View<impl Link>, standing: &Standing, gas: u64, is_news: bool) -> bool {
    let (fee, balance) = (view.link.fee(gas), standing.fee_balance);
    match standing.seat_number() {
        Some(_) => {
            standing.can_spare(fee) && view.link.fee(FLOOR_GAS) <= balance.saturating_sub(fee)
        }
        // A reporter has no duty, and keeps its last fees for news.
        None if is_news => fee <= balance,
        None => standing.can_spare(fee),
    }
}
