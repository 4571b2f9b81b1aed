//! `lookout alert`: one alert by hand, in the node's next window.

mod turn;

use std::fmt;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
use lookout_api::config::Rules;
use lookout_node::chain::{ChainError, Fate, Msg, Receipt, Rpc, Submitted};
use lookout_node::notice_gas;

use self::turn::Turn;
use super::node::Flags;
use crate::contract::{Client, warn_of_fallback};
use crate::evidence::EvidenceFlag;
use crate::output::progress;
use crate::transaction::Transaction;

/// Short against any block time, as a window may be one block long.
const POLL: Duration = Duration::from_millis(50);

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    evidence: EvidenceFlag,
    /// Give up, with nothing sent, if the window has not opened by then
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    wait_seconds: u32,
    /// What the alert may cost above `settle`, as it cannot be simulated before its window opens
    #[arg(long, value_name = "GAS", default_value_t = 250_000)]
    extra_gas: u32,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy)]
enum Form {
    Plain,
    WithoutNotices,
}

/// An alert that failed in a block.
#[derive(Debug)]
struct Failed(Receipt);

impl fmt::Display for Failed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "alert {} failed: {}", self.0.hash, self.0.log)
    }
}

pub fn run(args: Args) -> Result<()> {
    let mut client = Client::open(args.flags.connection.profile()?)?;
    ensure!(
        !matches!(client.contract.config.rules, Rules::CommitReveal(_)),
        "commit-reveal takes a commit and a reveal in every round; run `lookout watch`"
    );
    let evidence = args.evidence.read(&client.contract, "alert")?;

    let receipt = match send(&mut client, &args, &evidence, Form::Plain) {
        Err(failure) if is_a_failed_run(&failure) && can_hold_notices(&mut client) => {
            warn_of_fallback(&failure);
            send(&mut client, &args, &evidence, Form::WithoutNotices)?
        }
        sent => sent?,
    };
    let transaction = Transaction::new(receipt, &client.contract, &client.profile.chain)?;
    args.flags.output.print(&transaction)
}

fn send(client: &mut Client, args: &Args, evidence: &Binary, form: Form) -> Result<Receipt> {
    // A refusal should come before any complaint about fees, and the budget before the wait.
    let first = Turn::next(client, evidence)?;
    let alert = message(client, &first, evidence, form)?;
    let gas_limit = budget(client, &alert, &first, args.extra_gas, form)?;
    let turn = await_turn(client, first, evidence, args.wait_seconds)?;
    let alert = message(client, &turn, evidence, form)?;
    let submitted = client.sender.submit(&[alert], gas_limit, turn.last())?;
    confirm(client, &submitted)
}

/// Whether the chain ran the alert, in a simulation or a block, and said no.
fn is_a_failed_run(failure: &anyhow::Error) -> bool {
    failure.is::<Failed>() || matches!(failure.downcast_ref(), Some(ChainError::Refused { .. }))
}

fn can_hold_notices(client: &mut Client) -> bool {
    let settle = client.message_without_notices(&ExecuteMsg::Settle {}, vec![]);
    (client.contract.subscribers(None)).is_ok_and(|all| !all.is_empty())
        && settle.is_ok_and(|settle| client.sender.simulate(&[settle]).is_ok())
}

fn message(client: &Client, turn: &Turn, evidence: &Binary, form: Form) -> Result<Msg> {
    let alert = ExecuteMsg::Alert {
        node: client.profile.node.clone(),
        evidence: evidence.clone(),
        vrf_proof: client.vrf_proof(turn.round)?,
    };
    match form {
        Form::Plain => client.message(&alert, vec![]),
        Form::WithoutNotices => client.message_without_notices(&alert, vec![]),
    }
}

/// The chain wants each subscriber's whole limit to be left when it is called, used or not.
fn budget(
    client: &mut Client,
    alert: &Msg,
    turn: &Turn,
    extra_gas: u32,
    form: Form,
) -> Result<u64> {
    let reserved = match form {
        Form::Plain => notice_gas::for_one_notice(&client.contract.subscribers(None)?),
        Form::WithoutNotices => 0,
    };
    let (sample, extra) = match turn.is_open() {
        true => (alert.clone(), 0),
        false => (client.message(&ExecuteMsg::Settle {}, vec![])?, extra_gas),
    };
    let simulated = client.sender.simulate(&[sample])?.gas_used;
    let own = client.profile.chain.adjusted(simulated);
    let wanted = own.saturating_add(extra.into()).saturating_add(reserved);
    // A subscriber that burns its gas in the simulation is counted twice, which a block may not hold.
    let block_gas = client.sender.rpc().block_gas_limit().ok().flatten();
    Ok(wanted.min(block_gas.unwrap_or(u64::MAX)))
}

/// Asks again after each wait: the roster, and with it a slot, may have changed, or the incident paid.
fn await_turn(client: &Client, mut turn: Turn, evidence: &Binary, seconds: u32) -> Result<Turn> {
    let deadline = Instant::now() + Duration::from_secs(seconds.into());
    while !turn.is_due() {
        progress(format_args!(
            "At height {}, waiting for {turn}.",
            turn.seen_at
        ));
        let before = turn.window.start - 1;
        let height = await_height(&client.contract.rpc, before, deadline)?;
        ensure!(
            height >= before,
            "after {seconds} s it is height {height}, short of {turn}; nothing was sent, and \
             --wait-seconds sets a longer wait"
        );
        turn = Turn::next(client, evidence)?;
    }
    Ok(turn)
}

/// The height once it reaches `target`, or else at the deadline.
fn await_height(rpc: &Rpc, target: u64, deadline: Instant) -> Result<u64> {
    loop {
        let height = rpc.height()?;
        if height >= target || Instant::now() >= deadline {
            return Ok(height);
        }
        let is_near = target - height <= 3;
        sleep(if is_near { POLL } else { POLL * 4 });
    }
}

fn confirm(client: &mut Client, submitted: &Submitted) -> Result<Receipt> {
    let hash = &submitted.hash;
    let deadline = Instant::now() + client.profile.chain.confirm_timeout();
    let unknown =
        || format!("alert {hash} was sent, and its fate is unknown; see `lookout status`");
    while Instant::now() < deadline {
        let height = client.contract.rpc.height().with_context(unknown)?;
        match client
            .sender
            .fate(submitted, height)
            .with_context(unknown)?
        {
            Fate::Spent(Some(receipt)) if receipt.code == 0 => return Ok(receipt),
            Fate::Spent(Some(receipt)) => bail!(Failed(receipt)),
            Fate::Expired => bail!("alert {hash} missed its window, and cost nothing; try again"),
            // A node indexes a block's transactions a moment after it commits them.
            Fate::Pending | Fate::Spent(None) => sleep(POLL * 4),
        }
    }
    bail!(unknown())
}
