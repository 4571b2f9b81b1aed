//! `lookout guardian`: making one, trying it out, telling it of an incident, and owning it.

mod deploy;
mod dismiss;
mod draft;
mod rehearse;
mod report;
mod retry;
mod send;
mod session;
mod set_actions;

use anyhow::{Result, ensure};
use lookout_guardian::msg::ExecuteMsg;
use lookout_toolkit::address;

use self::session::Scope;
use crate::client::Role;
use crate::sending::SendFlags;

#[derive(clap::Args)]
#[command(mut_args = |flag: clap::Arg| flag.global(true))]
pub struct Args {
    #[command(subcommand)]
    command: Command,
    /// The guardian [default: the only one among the protocol's subscribers]
    #[arg(long, value_name = "ADDRESS")]
    guardian: Option<String>,
    #[command(flatten)]
    flags: SendFlags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Add a guardian to a protocol that is already deployed
    Deploy(deploy::Args),
    /// Simulate the actions, and check their roles and gas limits
    Rehearse(rehearse::Args),
    /// Prove an incident, so that the actions run now; needs no stake
    Report(report::Args),
    /// Run actions again that failed
    Retry(retry::Args),
    /// End an incident, so that it acts no more until a later onset
    Dismiss(dismiss::Args),
    /// Replace the actions with those of a file
    SetActions(set_actions::Args),
    /// Send messages as the guardian, such as one that reopens a market
    Send(send::Args),
    /// Offer the guardian's ownership to an address
    Propose { address: String },
    /// Take the offer of ownership back
    Cancel,
    /// Accept the guardian's ownership, with the key that it was offered to
    Accept,
}

pub fn run(args: Args) -> Result<()> {
    let scope = Scope {
        settings: args.flags.connection.settings()?,
        guardian: args.guardian,
        flags: args.flags,
    };
    match args.command {
        Command::Deploy(args) => {
            let hint = "to take up one that exists, give its `address` in the file";
            ensure!(
                scope.guardian.is_none(),
                "--guardian is not for deploy; {hint}"
            );
            deploy::run(&args, scope.settings.profile, &scope.flags)
        }
        Command::Rehearse(args) => rehearse::run(&args, &scope),
        Command::Report(args) => report::run(&args, &scope),
        Command::Retry(args) => retry::run(&args, &scope),
        Command::Dismiss(args) => dismiss::run(args, &scope),
        Command::SetActions(args) => set_actions::run(&args, &scope),
        Command::Send(args) => send::run(args, &scope),
        Command::Propose { address } => {
            address::check("the address", &address, scope.prefix())?;
            let line =
                format!("{address} becomes the owner once it runs `lookout guardian accept`.");
            let owner = Some(address);
            hand_over(&scope, &ExecuteMsg::ProposeOwner { owner }, &line)
        }
        Command::Cancel => {
            let cancel = ExecuteMsg::ProposeOwner { owner: None };
            hand_over(&scope, &cancel, "Any offer of the guardian is withdrawn.")
        }
        Command::Accept => {
            let accept = ExecuteMsg::AcceptOwner {};
            hand_over(&scope, &accept, "This key now owns the guardian.")
        }
    }
}

fn hand_over(scope: &Scope, msg: &ExecuteMsg, line: &str) -> Result<()> {
    let role = match msg {
        ExecuteMsg::AcceptOwner {} => Role::Heir,
        _ => Role::Owner,
    };
    let transaction = scope.open_as(role)?.execute(msg, vec![], 0)?;
    scope.flags.report(transaction.map(|it| it.telling(line)))
}
