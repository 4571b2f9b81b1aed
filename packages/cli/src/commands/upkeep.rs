//! What anyone may do: fund the pool, settle, and call a subscriber again.

use anyhow::{Result, ensure};
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;

use super::node::Flags;
use crate::address;
use crate::amount::TypedAmount;
use crate::contract::Client;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add to the pool that pays the bounty
    Fund {
        /// In the contract's denomination, which may follow the number
        amount: TypedAmount,
        #[command(flatten)]
        flags: Flags,
    },
    /// Settle the rounds that are due
    Settle(Flags),
    /// Call a subscriber again that failed to take a round's alert
    RetryNotice {
        round: u64,
        subscriber: String,
        #[command(flatten)]
        flags: Flags,
    },
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Fund { amount, flags } => fund(&amount, &flags),
        Command::Settle(flags) => settle(&flags),
        Command::RetryNotice {
            round,
            subscriber,
            flags,
        } => retry_notice(round, subscriber, &flags),
    }
}

fn fund(amount: &TypedAmount, flags: &Flags) -> Result<()> {
    let mut client = Client::open(flags.connection.profile()?)?;
    let coin = amount.coin(client.contract.denom())?;
    let transaction = client.execute(&ExecuteMsg::Fund {}, vec![coin])?;
    flags.output.print(&transaction)
}

fn settle(flags: &Flags) -> Result<()> {
    let mut client = Client::open(flags.connection.profile()?)?;
    let mut transaction = client.execute(&ExecuteMsg::Settle {}, vec![])?;
    if transaction.happened.is_empty() {
        transaction.lines.push("No alerted round was due.".into());
    }
    flags.output.print(&transaction)
}

fn retry_notice(round: u64, subscriber: String, flags: &Flags) -> Result<()> {
    let profile = flags.connection.profile()?;
    address::check("the subscriber", &subscriber, &profile.chain.prefix)?;
    let retry = ExecuteMsg::RetryNotice {
        round,
        subscriber: subscriber.clone(),
    };
    let transaction = Client::open(profile)?.execute(&retry, vec![])?;
    flags.output.print(&transaction)?;
    let failed_again = transaction.happened.contains(&Event::NoticeFailed {
        round,
        subscriber: cosmwasm_std::Addr::unchecked(&subscriber),
    });
    ensure!(
        !failed_again,
        "{subscriber} failed again; if it needs more gas, the owner can raise its limit with \
         `lookout owner add-subscriber`"
    );
    Ok(())
}
