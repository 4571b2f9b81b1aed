//! What anyone may do: fund the pool, settle, and call a subscriber again.

use anyhow::{Result, ensure};
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_toolkit::address;
use lookout_toolkit::amount::TypedAmount;

use crate::amount::AmountArg;
use crate::client::{Client, Role};
use crate::output::Stderr;
use crate::sending::SendFlags;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add to the pool that pays the bounty
    Fund {
        #[command(flatten)]
        amount: AmountArg,
        #[command(flatten)]
        flags: SendFlags,
    },
    /// Settle the rounds that are due
    Settle(SendFlags),
    /// Call a subscriber again that failed to take a round's alert
    RetryNotice {
        /// The round whose alert it missed
        round: u64,
        /// Its address
        subscriber: String,
        #[command(flatten)]
        flags: SendFlags,
    },
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Fund { amount, flags } => fund(&amount.typed()?, &flags),
        Command::Settle(flags) => settle(&flags),
        Command::RetryNotice {
            round,
            subscriber,
            flags,
        } => retry_notice(round, subscriber, &flags),
    }
}

fn open(flags: &SendFlags) -> Result<Client> {
    Client::open_as(Role::Anyone, flags.connection.profile()?, &flags.sending)
}

fn fund(amount: &TypedAmount, flags: &SendFlags) -> Result<()> {
    let mut client = open(flags)?;
    let coin = amount.coin(client.contract.units(), &client.profile.chain, &Stderr)?;
    flags.report(client.submit(&flags.sending, &ExecuteMsg::Fund {}, vec![coin])?)
}

fn settle(flags: &SendFlags) -> Result<()> {
    let settled = open(flags)?.submit(&flags.sending, &ExecuteMsg::Settle {}, vec![])?;
    flags.report(settled.map(|it| match it.happened.is_empty() {
        true => it.telling("No alerted round was due."),
        false => it,
    }))
}

fn retry_notice(round: u64, subscriber: String, flags: &SendFlags) -> Result<()> {
    let profile = flags.connection.profile()?;
    address::check("the subscriber", &subscriber, &profile.chain.prefix)?;
    let retry = ExecuteMsg::RetryNotice {
        round,
        subscriber: subscriber.clone(),
    };
    let Some(transaction) = open(flags)?.submit(&flags.sending, &retry, vec![])? else {
        return Ok(());
    };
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
