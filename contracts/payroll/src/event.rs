//! The payroll's events. On chain each name has `wasm-` before it.

use cosmwasm_std::{Addr, Uint128};

pub enum Event<'a> {
    /// `amount` is 0 for a check-in that follows none in the epoch before.
    CheckedIn {
        node: &'a Addr,
        epoch: u64,
        amount: Uint128,
    },
    Collected {
        node: &'a Addr,
        amount: Uint128,
    },
    Funded {
        funder: &'a Addr,
        amount: Uint128,
    },
    /// Up to `amount` can be withdrawn from `from_height`.
    Recalled {
        amount: Uint128,
        from_height: u64,
    },
    Withdrawn {
        recipient: &'a Addr,
        amount: Uint128,
    },
}

impl From<Event<'_>> for cosmwasm_std::Event {
    fn from(event: Event) -> Self {
        let named = |name| Self::new(format!("lookout_payroll_{name}"));
        let moved = |name, party, address: &Addr, amount: Uint128| {
            (named(name).add_attribute(party, address)).add_attribute("amount", amount)
        };
        match event {
            Event::CheckedIn {
                node,
                epoch,
                amount,
            } => named("checked_in")
                .add_attribute("node", node)
                .add_attribute("epoch", epoch.to_string())
                .add_attribute("amount", amount),
            Event::Collected { node, amount } => moved("collected", "node", node, amount),
            Event::Funded { funder, amount } => moved("funded", "funder", funder, amount),
            Event::Recalled {
                amount,
                from_height,
            } => named("recalled")
                .add_attribute("amount", amount)
                .add_attribute("from_height", from_height.to_string()),
            Event::Withdrawn { recipient, amount } => {
                moved("withdrawn", "recipient", recipient, amount)
            }
        }
    }
}
