//! What a node does with its own key: staking, leaving, being paid and naming a hot key.

use anyhow::Result;
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::{Node, NodeStatus};

use crate::address;
use crate::amount::TypedAmount;
use crate::connection::Connection;
use crate::contract::Client;
use crate::output::Output;
use crate::verify::joining;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Take a seat from the next round, or add to your stake
    Stake {
        /// In the contract's denomination, which may follow the number
        amount: TypedAmount,
        /// Stake although a watcher with this config could not rely on the state validator
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        flags: Flags,
    },
    /// Give notice; you stay on duty, and can be slashed, until it is served
    Unstake(Flags),
    /// Take your stake and rewards, once your duty has ended
    Withdraw(Flags),
    /// Take your rewards, and stay on duty
    Claim(Flags),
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
        flags: Flags,
    },
    /// Remove the hot key
    Clear(Flags),
}

/// The flags of every command that sends one transaction.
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
        } => stake(&amount, force, &flags),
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

fn send(msg: &ExecuteMsg, flags: &Flags) -> Result<()> {
    let mut client = Client::open_as_node(&flags.connection)?;
    flags.output.print(&client.execute(msg, vec![])?)
}

fn stake(amount: &TypedAmount, is_forced: bool, flags: &Flags) -> Result<()> {
    let mut client = Client::open_as_node(&flags.connection)?;
    let coin = amount.coin(client.contract.denom())?;
    let settings = flags.connection.settings()?;
    joining::check(&client.contract, &settings, client.node(), is_forced)?;
    let mut transaction = client.execute(&ExecuteMsg::Stake {}, vec![coin])?;
    let is_joining = |event: &Event| matches!(event, Event::Joined { .. });
    // The stake has landed, so a query that fails now must not make it look as if it had not.
    if !transaction.happened.iter().any(is_joining)
        && let Ok(node) = client
            .contract
            .node(client.node(), Some(transaction.height))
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
