//! The payroll's events. On chain each name has `wasm-` before it.

use cosmwasm_schema::schemars::JsonSchema;
use cosmwasm_std::{Addr, Uint128};

/// What a payroll announces. On chain an event's type is `wasm-` and its name, and every attribute
/// is text.
#[derive(JsonSchema)]
#[schemars(crate = "cosmwasm_schema::schemars")]
#[non_exhaustive]
pub enum Event<'a> {
    /// A node showed that it is awake.
    #[schemars(rename = "lookout_payroll_checked_in")]
    CheckedIn {
        /// The node's own address, not its signer's.
        node: &'a Addr,
        /// The number of the epoch, from 0.
        epoch: u64,
        /// The wage that it earned, which is 0 if it did not check in during the epoch before.
        amount: Uint128,
    },
    /// A node's wages were paid out.
    #[schemars(rename = "lookout_payroll_collected")]
    Collected {
        /// Who received them, whoever sent the message.
        node: &'a Addr,
        /// All that it was owed.
        amount: Uint128,
    },
    /// Someone added to the funds, with `fund` or at instantiation. A plain transfer emits nothing.
    #[schemars(rename = "lookout_payroll_funded")]
    Funded {
        /// Who gave the coins.
        funder: &'a Addr,
        /// The coins that were attached.
        amount: Uint128,
    },
    /// The owner asked for funds back.
    #[schemars(rename = "lookout_payroll_recalled")]
    Recalled {
        /// The most that will be set aside.
        amount: Uint128,
        /// The start of the next epoch, from which it can be withdrawn.
        from_height: u64,
    },
    /// The owner took what a recall had set aside.
    #[schemars(rename = "lookout_payroll_withdrawn")]
    Withdrawn {
        /// Who received the coins.
        recipient: &'a Addr,
        /// What was paid out.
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
