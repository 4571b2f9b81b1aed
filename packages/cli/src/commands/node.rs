//! What a node does with its own key: staking, leaving, being paid and naming a hot key.

use anyhow::Result;
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::{Node, NodeStatus};
use lookout_toolkit::address;
use lookout_toolkit::amount::TypedAmount;

use crate::amount::AmountArg;
use crate::client::{Client, Role};
use crate::connection::Connection;
use crate::joining;
use crate::output::{Output, Stderr};
use crate::sending::SendFlags;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Take a seat from the next round, or add to your stake
    Stake {
        #[command(flatten)]
        amount: AmountArg,
        /// Stake although a watcher with this config could not rely on the state validator
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        flags: SendFlags,
    },
    /// Give notice; you stay on duty, and can be slashed, until it is served
    Unstake(SendFlags),
    /// Take your stake and rewards, once your duty has ended
    Withdraw(SendFlags),
    /// Take your rewards, and stay on duty
    Claim(SendFlags),
    /// Name or remove a hot key, which can alert for you but cannot move funds
    #[command(subcommand)]
    Signer(Signer),
}

#[derive(clap::Subcommand)]
pub enum Signer {
    /// Name the hot key, in place of any other
    Set {
        address: String,
        #[command(flatten)]
        flags: SendFlags,
    },
    /// Remove the hot key
    Clear(SendFlags),
}

/// The flags of every command that reads a deployment, and sends nothing.
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    pub connection: Connection,
    #[command(flatten)]
    pub output: Output,
}

pub fn run(command: Command) -> Result<()> {
    match command {
        Command::Stake {
            amount,
            force,
            flags,
        } => stake(&amount.typed()?, force, &flags),
        Command::Unstake(flags) => send(&ExecuteMsg::Unstake {}, &flags),
        Command::Withdraw(flags) => send(&ExecuteMsg::Withdraw {}, &flags),
        Command::Claim(flags) => send(&ExecuteMsg::Claim {}, &flags),
        Command::Signer(Signer::Clear(flags)) => {
            send(&ExecuteMsg::SetSigner { signer: None }, &flags)
        }
        Command::Signer(Signer::Set { address, flags }) => {
            let prefix = flags.connection.profile()?.chain.prefix;
            address::check("the signer", &address, &prefix)?;
            let signer = Some(address);
            send(&ExecuteMsg::SetSigner { signer }, &flags)
        }
    }
}

fn open(flags: &SendFlags) -> Result<Client> {
    Client::open_as(Role::Node, flags.connection.profile()?, &flags.sending)
}

fn send(msg: &ExecuteMsg, flags: &SendFlags) -> Result<()> {
    flags.report(open(flags)?.submit(&flags.sending, msg, vec![])?)
}

fn stake(amount: &TypedAmount, is_forced: bool, flags: &SendFlags) -> Result<()> {
    let mut client = open(flags)?;
    let coin = amount.coin(client.contract.units(), &client.profile.chain, &Stderr)?;
    let settings = flags.connection.settings()?;
    joining::check(&client.contract, &settings, is_forced)?;
    let staked = client.submit(&flags.sending, &ExecuteMsg::Stake {}, vec![coin])?;
    let Some(mut transaction) = staked else {
        return Ok(());
    };
    let is_joining = |event: &Event| matches!(event, Event::Joined { .. });
    // The stake has landed, so a query that fails now must not make it look as if it had not.
    if !transaction.happened.iter().any(is_joining)
        && let Ok(node) = client.contract.node(client.node(), transaction.height())
    {
        transaction.lines.extend(node.as_ref().and_then(top_up));
    }
    flags.output.print(&transaction)
}

/// What a top-up means for a node's duty. One that takes a seat has an event that says so.
fn top_up(node: &Node) -> Option<String> {
    Some(match (node.status, node.leaves_at_height) {
        (NodeStatus::OffDuty, _) => return None,
        (_, Some(height)) => format!("Its notice stands: its duty still ends at height {height}."),
        (NodeStatus::Joining, None) => "Its duty starts with the next round.".into(),
        (_, None) => "It is already on duty.".into(),
    })
}
