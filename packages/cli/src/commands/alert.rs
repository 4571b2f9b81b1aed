//! `lookout alert`: one alert by hand, in the node's next window.

use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use lookout_api::ExecuteMsg;
use lookout_api::config::Rules;
use lookout_api::event::Event;
use lookout_node::chain::Msg;
use lookout_node::watch::{AlertByHand, Live, WatchError};

use crate::client::{Client, Role};
use crate::connection;
use crate::evidence::EvidenceFlag;
use crate::output::{progress, warn};
use crate::sending::SendFlags;
use crate::transaction::Transaction;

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
    flags: SendFlags,
}

pub fn run(args: Args) -> Result<()> {
    let settings = args.flags.connection.settings()?;
    let sending = &args.flags.sending;
    let mut client = Client::open_as(Role::Anyone, settings.profile.clone(), sending)?;
    let (contract, profile) = (&client.contract, &client.profile);
    ensure!(
        !matches!(contract.config.rules, Rules::CommitReveal(_)),
        "commit-reveal takes a commit and a reveal in every round; run `lookout watch`"
    );
    let evidence = args.evidence.read(contract, &settings, "alert")?;
    let wait = Duration::from_secs(args.wait_seconds.into());
    let mut alert = AlertByHand::new(&contract.address, evidence, args.extra_gas.into(), wait);
    alert.node = profile.node.clone();
    alert.vrf_key = profile.watch.as_ref().and_then(|it| it.vrf_key.clone());
    if !sending.is_live() {
        return foresee(&alert, client, &args.flags);
    }

    let tell = |height, turn| progress(format_args!("At height {height}, waiting for {turn}."));
    let alerted = (alert.send(connection::link(profile)?, tell)).map_err(|error| match error {
        WatchError::NotInTime { .. } => anyhow!("{error}, and --wait-seconds sets a longer wait"),
        error => error.into(),
    })?;
    let mut transaction =
        Transaction::landed(alerted.receipt, &contract.rpc).described(contract)?;
    if alerted.is_without_notices {
        deliver_notices(&mut client, &mut transaction);
    }
    args.flags.output.print(&transaction)
}

/// Waits for no window. The contract says in which one the alert would count, and what it would cost
/// is worked out as a watcher does before a window opens.
fn foresee(alert: &AlertByHand, client: Client, flags: &SendFlags) -> Result<()> {
    let Client {
        profile,
        contract,
        sender,
    } = client;
    let config = profile.chain;
    let mut link = Live { sender, config };
    let draft = alert.draft(&mut link)?;
    let (turn, last) = (draft.turn, draft.turn.window.end.saturating_sub(1));
    progress(format_args!(
        "The alert would count in {turn}, if it lands by height {last}."
    ));
    let msgs = [Msg::execute(&contract.address, &draft.msg, vec![])?];
    let transaction = (flags.sending).foresee(&mut link.sender, &msgs, |_| Ok(draft.estimate))?;
    flags.report(transaction)
}

/// There may be no watcher to do it. The alert has landed, so a failure here is only warned of.
fn deliver_notices(client: &mut Client, alert: &mut Transaction) {
    for event in alert.happened.clone() {
        let Event::NoticeFailed { round, subscriber } = event else {
            continue;
        };
        warn(format_args!(
            "the alert went without notices, so that no subscriber could fail it; calling {subscriber} now"
        ));
        let subscriber = subscriber.to_string();
        let retry = ExecuteMsg::RetryNotice {
            round,
            subscriber: subscriber.clone(),
        };
        let has_failed = |event: &Event| matches!(event, Event::NoticeFailed { .. });
        match client.execute(&retry, vec![]) {
            Ok(retried) if retried.happened.iter().any(has_failed) => {}
            Ok(retried) => {
                alert.lines.retain(|line| !line.contains(&subscriber));
                alert.lines.extend(retried.lines);
            }
            Err(error) => warn(format_args!("{subscriber} was not called: {error:#}")),
        }
    }
}
