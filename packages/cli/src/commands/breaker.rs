//! `lookout breaker`: what a circuit breaker's owner does.

use anyhow::Result;
use lookout_circuit_breaker::msg::ExecuteMsg;
use lookout_node::chain::Msg;

use super::node::Flags;
use crate::connection;
use crate::subscribers::Kind;
use crate::transaction::Transaction;

#[derive(clap::Args)]
#[command(mut_args = |flag: clap::Arg| flag.global(true))]
pub struct Args {
    #[command(subcommand)]
    action: Action,
    /// The breaker [default: the only one among the protocol's subscribers]
    #[arg(long, value_name = "ADDRESS")]
    breaker: Option<String>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Clear a trip; the same incident does not trip it again
    Reset,
}

pub fn run(args: Args) -> Result<()> {
    let Action::Reset = args.action;
    let profile = args.flags.connection.profile()?;
    let mut sender = connection::sender(&profile)?;
    let breaker = Kind::Breaker.find(sender.rpc(), &profile, args.breaker.as_deref())?;
    let receipt = sender.send(&[Msg::execute(&breaker, &ExecuteMsg::Reset {}, vec![])?])?;
    let transaction = Transaction::bare(receipt, &breaker, &profile.chain);
    let line = format!("The breaker {breaker} is reset.");
    args.flags.output.print(&transaction.telling(line))
}
