//! What a node does with its own key: staking, leaving, being paid and naming a hot key.

use anyhow::{Result, ensure};
use lookout_api::ExecuteMsg;
use lookout_api::event::Event;
use lookout_api::response::{Node, NodeStatus};
use lookout_node::watch::{Post, hazards_to_nodes};

use crate::address;
use crate::amount::TypedAmount;
use crate::conditions::StateValidator;
use crate::connection::{self, Connection};
use crate::contract::Client;
use crate::output::{Output, progress, warn};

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
    let hazards = hazards(&client).unwrap_or_else(|error| {
        vec![format!(
            "the contract could not be checked for hazards: {error:#}"
        )]
    });
    (hazards.iter()).for_each(|hazard| progress(format_args!("warning: {hazard}")));
    let problems =
        problems(&client, &flags.connection).unwrap_or_else(|it| vec![format!("{it:#}")]);
    ensure!(
        is_forced || problems.is_empty(),
        "nothing was staked, as this node could be slashed through no fault of its own:\n  {}\n\
         Mend that, or pass --force to stake all the same.",
        problems.join("\n  ")
    );
    problems.iter().for_each(warn);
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

fn hazards(client: &Client) -> Result<Vec<String>> {
    let mut link = connection::link(&client.profile)?;
    let height = client.contract.rpc.height()?;
    let post = Post::find(&link, &client.contract.address, None, height)?;
    Ok(hazards_to_nodes(&mut link, &post, height)?)
}

/// What keeps a node from relying on a state validator. Lesser doubts are printed.
fn problems(client: &Client, connection: &Connection) -> Result<Vec<String>> {
    let Some(validator) = StateValidator::of(&client.contract)? else {
        return Ok(vec![]);
    };
    let settings = connection.settings()?;
    let inspection = validator.inspect(&client.contract, &settings)?;
    let trust = validator.trust_warning(&settings);
    inspection.warnings.iter().chain(&trust).for_each(warn);
    Ok(inspection.problems)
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
