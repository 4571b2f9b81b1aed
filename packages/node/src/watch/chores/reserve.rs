//! The fees that no guardian and no payroll can take.

use crate::watch::Link;
use crate::watch::monitor::Standing;
use crate::watch::view::View;

/// Whether the key can spare the fee of `gas`. What is not news also leaves the fees of the next check-ins.
pub fn has_fees(view: &View<impl Link>, standing: &Standing, gas: u64, is_news: bool) -> bool {
    let (fee, balance) = (view.link.fee(gas), standing.fee_balance);
    match standing.seat_number() {
        Some(_) => {
            let for_wages = standing.wage_reserve.filter(|_| !is_news).unwrap_or(0);
            standing.fee_floor.saturating_add(for_wages) <= balance.saturating_sub(fee)
        }
        // A reporter has no duty, and keeps its last fees for news.
        None if is_news => fee <= balance,
        None => standing.can_spare(fee),
    }
}
