//! What a payroll adds to a status: who is awake, and how long the funds last.

use std::collections::BTreeSet;
use std::fmt;
use std::time::Duration;

use anyhow::Result;
use cosmwasm_std::{Addr, Uint128};
use lookout_api::response::{Node, NodeStatus, OwnershipResponse};
use lookout_node::units::Units;
use lookout_payroll::response::{Account, ConfigResponse, StatusResponse};
use lookout_toolkit::contract::Contract;
use lookout_toolkit::payroll::Payroll;
use lookout_toolkit::terms::{count, row};
use lookout_toolkit::text::printable;
use serde::Serialize;

/// Of those awake, and of those who are not, in text.
const MAX_LISTED: usize = 40;

#[derive(Serialize)]
pub struct Wages {
    address: String,
    /// Why it could not be read, and then there is nothing else.
    error: Option<String>,
    #[serde(flatten)]
    sheet: Option<Sheet>,
    #[serde(skip)]
    units: Units,
}

#[derive(Serialize)]
struct Sheet {
    config: ConfigResponse,
    status: StatusResponse,
    ownership: OwnershipResponse,
    /// The nodes on duty that have checked in during this epoch or the last, and the others.
    awake: Vec<Addr>,
    not_awake: Vec<Addr>,
    #[serde(flatten)]
    runway: Runway,
    /// The node's, if one is shown.
    earned: Option<Uint128>,
    owed: Option<Uint128>,
    last_epoch: Option<u64>,
}

/// How long full wages can be paid after this epoch.
#[derive(Serialize)]
struct Runway {
    /// Every node with a seat, or one if there is none.
    earners: u64,
    epochs_left: u64,
    /// `None` if the chain's pace is unknown.
    seconds_left: Option<u64>,
}

impl Wages {
    /// `seated` are the protocol's nodes, and `node` is the one to show.
    pub fn read(
        contract: &Contract,
        address: String,
        seated: &[Node],
        node: Option<&str>,
        at: Option<u64>,
    ) -> Self {
        let sheet = Payroll::open(&contract.rpc, &address, Some(&contract.address))
            .and_then(|payroll| Sheet::read(contract, payroll, seated, node, at));
        Self {
            address,
            error: sheet.as_ref().err().map(|error| format!("{error:#}")),
            units: contract.units().clone(),
            sheet: sheet.ok(),
        }
    }
}

impl Sheet {
    fn read(
        contract: &Contract,
        payroll: Payroll,
        seated: &[Node],
        node: Option<&str>,
        at: Option<u64>,
    ) -> Result<Self> {
        let (status, mut accounts) = (payroll.status(at)?, payroll.accounts(at)?);
        accounts.retain(|account| account.last_epoch >= status.epoch.saturating_sub(1));
        let recent = BTreeSet::from_iter(accounts.into_iter().map(|account| account.node));
        let on_duty = seated.iter().filter(|it| it.status != NodeStatus::Joining);
        let (awake, not_awake) =
            (on_duty.map(|it| it.address.clone())).partition(|it| recent.contains(it));
        let account = node
            .map(|node| payroll.account(node, at))
            .transpose()?
            .flatten();
        let sum = |of: fn(&Account) -> Uint128| {
            node.map(|_| account.as_ref().map(of).unwrap_or_default())
        };
        let funds = (status.available.u128(), status.pending_recall.u128());
        let terms = (payroll.terms.wage.u128(), payroll.terms.epoch_blocks);
        let block_time = contract.rpc.usual_block_time().ok().flatten();
        Ok(Self {
            runway: Runway::new(funds, terms, seated.len() as u64, block_time),
            ownership: payroll.ownership(at)?,
            earned: sum(|it| it.earned),
            owed: sum(|it| it.owed),
            last_epoch: account.map(|it| it.last_epoch),
            config: payroll.terms,
            status,
            awake,
            not_awake,
        })
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, units: &Units) -> fmt::Result {
        let show = |amount: Uint128| units.show(amount);
        let (config, status) = (&self.config, &self.status);
        let (wage, blocks) = (show(config.wage), count(config.epoch_blocks, "block"));
        row(f, "wage", format_args!("{wage} for each epoch of {blocks}"))?;
        let last = status.span.end.saturating_sub(1);
        let mut epoch = format!("{}, up to height {last}", status.epoch);
        if status.epoch_wage < config.wage {
            epoch += &format!("; for lack of funds it pays {}", show(status.epoch_wage));
        }
        row(f, "epoch", epoch)?;
        let (funds, runway) = (show(status.available), &self.runway);
        row(f, "funds", format_args!("{funds}, {runway}"))?;
        self.write_owner(f, show)?;
        self.write_nodes(f)?;
        if let Some((earned, owed)) = self.earned.zip(self.owed) {
            let (earned, owed) = (show(earned), show(owed));
            let text = format_args!("{earned}, of which {owed} is not collected yet");
            row(f, "node's wages", text)?;
        }
        Ok(())
    }

    fn write_owner(
        &self,
        f: &mut fmt::Formatter<'_>,
        show: impl Fn(Uint128) -> String,
    ) -> fmt::Result {
        let (status, ownership) = (&self.status, &self.ownership);
        if !status.pending_recall.is_zero() {
            let most = show(status.pending_recall.min(status.available));
            let text = format_args!("up to {most} of them, when this epoch ends");
            row(f, "recalled", text)?;
        }
        if !status.withdrawable.is_zero() {
            let text = format_args!("{}, for the owner", show(status.withdrawable));
            row(f, "set aside", text)?;
        }
        row(f, "owner", printable(ownership.owner.as_str()))?;
        (ownership.proposed.iter()).try_for_each(|to| row(f, "offered to", printable(to.as_str())))
    }

    fn write_nodes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (awake, all) = (self.awake.len(), self.awake.len() + self.not_awake.len());
        let text = format_args!("{awake} of {all} on duty, in this epoch or the last");
        row(f, "checked in", text)?;
        for (title, nodes) in [("awake", &self.awake), ("not awake", &self.not_awake)] {
            (nodes.iter().take(MAX_LISTED)).try_for_each(|node| row(f, title, node))?;
            if let Some(more @ 1..) = nodes.len().checked_sub(MAX_LISTED) {
                row(f, title, format_args!("{more} more, which --json lists"))?;
            }
        }
        Ok(())
    }
}

impl Runway {
    fn new(
        (available, recalled): (u128, u128),
        (wage, epoch_blocks): (u128, u32),
        seats: u64,
        block_time: Option<Duration>,
    ) -> Self {
        let earners = seats.max(1);
        // The payroll holds the next epoch's wages before it sets anything aside.
        let held = available.min(wage.saturating_mul(earners.into()));
        let funds = available.saturating_sub(recalled).max(held);
        let epochs = funds / u128::from(earners) / wage.max(1);
        let blocks = epochs.saturating_mul(epoch_blocks.into());
        let narrow = |number: u128| number.try_into().unwrap_or(u64::MAX);
        Self {
            earners,
            epochs_left: narrow(epochs),
            seconds_left: block_time.map(|it| narrow(blocks.saturating_mul(it.as_millis()) / 1000)),
        }
    }
}

impl fmt::Display for Runway {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nodes = count(self.earners, "node");
        if self.epochs_left == 0 {
            return write!(f, "too little to pay {nodes} for another epoch");
        }
        let epochs = count(self.epochs_left, "more epoch");
        write!(f, "enough to pay {nodes} for {epochs}")?;
        (self.seconds_left.iter()).try_for_each(|it| write!(f, ", or about {}", roughly(*it)))
    }
}

/// In the largest unit of which there are two, rounded down.
fn roughly(seconds: u64) -> String {
    let units = [
        ("year", 365 * 86_400),
        ("day", 86_400),
        ("hour", 3_600),
        ("minute", 60),
    ];
    let fitting = units.into_iter().find(|(_, length)| seconds >= 2 * length);
    let (unit, length) = fitting.unwrap_or(("second", 1));
    count(seconds / length, unit)
}

impl fmt::Display for Wages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\nPayroll {}", self.address)?;
        (self.error.iter()).try_for_each(|error| row(f, "unreadable", printable(error)))?;
        (self.sheet.iter()).try_for_each(|sheet| sheet.write(f, &self.units))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_funds_last_for_whole_epochs_of_every_seated_node() {
        let pace = Some(Duration::from_millis(600));
        // 5,000 pays 20 nodes a wage of 7 for 35 epochs, each of 30,000 seconds.
        let said = Runway::new((5_000, 0), (7, 50_000), 20, pace).to_string();
        let expected = "enough to pay 20 nodes for 35 more epochs, or about 12 days";
        assert_eq!(said, expected);
        let said = Runway::new((6, 0), (7, 50_000), 0, pace).to_string();
        assert_eq!(said, "too little to pay 1 node for another epoch");
        let endless = Runway::new((u128::MAX, 0), (0, u32::MAX), 1, pace);
        assert_eq!(endless.seconds_left, Some(u64::MAX));
    }

    #[test]
    fn a_recall_leaves_the_wages_of_the_next_epoch() {
        let epochs_left = |funds| Runway::new(funds, (7, 50_000), 20, None).epochs_left;
        let funds = [(5_000, 4_000), (5_000, 5_000), (139, 139)];
        assert_eq!(funds.map(epochs_left), [7, 1, 0]);
    }
}
