//! What a payroll's events say, in words.

use cosmwasm_std::Event;
use lookout_api::event::Event as Common;
use lookout_node::units::Units;
use lookout_toolkit::text::printable;

use crate::transaction::Transaction;

pub fn tell(mut transaction: Transaction, units: &Units) -> Transaction {
    let describe = |event| describe_money(event, units).or_else(|| describe_ownership(event));
    let lines = transaction.events.iter().filter_map(describe);
    transaction.lines = lines.map(|line| printable(&line)).collect();
    transaction
}

fn describe_money(event: &Event, units: &Units) -> Option<String> {
    let text = |key: &str| Some(&event.attributes.iter().find(|it| it.key == key)?.value);
    let amount = |key| text(key)?.parse::<u128>().ok();
    let coins = |key| amount(key).map(|it| units.show(it));
    Some(match event.ty.strip_prefix("wasm-lookout_payroll_")? {
        "checked_in" => {
            let outcome = match amount("amount")? {
                0 => "earned nothing: a wage takes check-ins in two epochs in a row, and funds"
                    .into(),
                wage => format!("earned {}", units.show(wage)),
            };
            let (node, epoch) = (text("node")?, text("epoch")?);
            format!("{node} checked in for epoch {epoch}, and {outcome}.")
        }
        "collected" => format!("{} was paid {}.", text("node")?, coins("amount")?),
        "funded" => format!(
            "The payroll received {}, which pays wages from the next epoch on.",
            coins("amount")?
        ),
        "recalled" => describe_recall(amount("amount")?, text("from_height")?, units),
        "withdrawn" => format!(
            "The payroll paid {} to {}.",
            coins("amount")?,
            text("recipient")?
        ),
        _ => return None,
    })
}

fn describe_recall(amount: u128, from_height: &str, units: &Units) -> String {
    let what = match amount {
        0 => return "Nothing is recalled in this epoch.".into(),
        u128::MAX => "All that no node is earning".into(),
        amount => format!("Up to {}", units.show(amount)),
    };
    format!("{what} is set aside at height {from_height}; then run `lookout payroll withdraw`.")
}

fn describe_ownership(event: &Event) -> Option<String> {
    Some(match Common::parse(event).ok()?? {
        Common::OwnerProposed { owner, proposed } => match proposed {
            Some(heir) => {
                format!("{heir} becomes the owner once it runs `lookout payroll accept`.")
            }
            None => format!("The payroll is not on offer, and stays with {owner}."),
        },
        Common::OwnerChanged { owner } => format!("{owner} now owns the payroll."),
        _ => return None,
    })
}
