//! `lookout breaker`: what a circuit breaker's owner does.

use anyhow::Result;
use lookout_circuit_breaker::msg::{ExecuteMsg, QueryMsg};
use lookout_node::chain::{Msg, Rpc};
use lookout_toolkit::subscribers::Kind;

use crate::client::Role;
use crate::sending::SendFlags;
use crate::subscribers;

#[derive(clap::Args)]
#[command(mut_args = |flag: clap::Arg| flag.global(true))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// The breaker [default: the only one among the protocol's subscribers]
    #[arg(long, value_name = "ADDRESS")]
    breaker: Option<String>,
    #[command(flatten)]
    flags: SendFlags,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Clear a trip; the same incident does not trip it again
    Reset,
}

pub fn run(args: Args) -> Result<()> {
    let Action::Reset = args.action;
    let profile = args.flags.connection.profile()?;
    let (sending, key) = (&args.flags.sending, profile.key.as_ref());
    let find = |rpc: &Rpc| subscribers::find(Kind::Breaker, rpc, &profile, args.breaker.as_deref());
    let mut sender = sending.sender_finding(&profile.chain, key, |rpc| {
        let ownership = rpc.query_contract(&find(rpc)?, &QueryMsg::Ownership {}, None)?;
        Ok(Role::Owner.among(ownership))
    })?;
    let breaker = find(sender.rpc())?;
    let reset = Msg::execute(&breaker, &ExecuteMsg::Reset {}, vec![])?;
    let transaction = sending.send(&mut sender, &[reset])?;
    let line = format!("The breaker {breaker} is reset.");
    (args.flags).report(transaction.map(|it| it.of(&breaker).telling(line)))
}
