//! `lookout deploy`: from one file to a protocol with its validator, guardian, subscribers
//! and payroll.

pub mod addition;
mod amounts;
mod bundled;
mod creator;
pub mod earlier;
mod existing;
mod file;
mod findings;
mod guardian;
pub mod guardian_file;
mod journal;
mod means;
mod next;
mod ownership;
mod part;
mod payroll;
pub mod payroll_addition;
mod plan;
mod protocol;
mod report;
mod source;
mod state;
mod steps;
mod subscriptions;
mod verifier;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

pub use self::file::DeployFile;
use self::plan::{Leniency, Plan};
use self::report::{Preview, Report};
use self::source::{explain_missing, released_name};
use self::steps::Deployer;
use self::verifier::Verifier;
use crate::connection::KeyFlags;
use crate::consent::Consent;
use crate::output::{Output, progress, warn};
use crate::sending::Sending;

#[derive(clap::Args)]
pub struct Args {
    /// The deploy file; examples/deploy.toml explains it
    file: PathBuf,
    /// Only check the file and price silence, with no key; only conditions need the network
    #[arg(long, conflicts_with_all = ["yes", "generate_only", "dry_run", "from", "gas"])]
    check: bool,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Take terms, code and messages that look like a mistake, and a condition that is true already or cannot be read
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    key: KeyFlags,
    #[command(flatten)]
    sending: Sending,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<()> {
    let leniency = Leniency {
        is_forced: args.force,
        is_only_a_check: args.check,
    };
    let mut plan = Plan::load(&args.file, leniency)?;
    if args.check && (plan.verifier.as_ref()).is_some_and(Verifier::lacks_measurements) {
        warn(
            "[verifier] has no `measurements` yet, so its `msg` is not checked; deploying needs them",
        );
    }
    plan.key = args.key.apply(&mut plan.chain, plan.key.take());
    let preview = Preview::new(&plan, !args.check)?;
    // A check does without a file that comes with a release, as it knows what that holds.
    let is_needed = |path: &Path| !args.check || released_name(path).is_none();
    let missing = Vec::from_iter(plan.missing_files().into_iter().filter(|it| is_needed(it)));
    let verdict = judge(&plan, &preview, args.force).and_then(|()| {
        let file = args.file.display();
        ensure!(missing.is_empty(), "{file}: {}", explain_missing(&missing));
        Ok(())
    });
    if args.check && missing.is_empty() {
        return args.output.print(&preview).and(verdict);
    }
    progress(&preview);
    verdict?;
    deploy(&plan, preview, &args)
}

fn judge(plan: &Plan, preview: &Preview, is_forced: bool) -> Result<()> {
    (plan.state.iter()).try_for_each(|state| state.verdict.require_no_refusal())?;
    if is_forced {
        return Ok(());
    }
    (preview.findings).refuse_mistakes(plan.protocol.address().is_some())?;
    plan.require_stored_code()
}

fn deploy(plan: &Plan, preview: Preview, args: &Args) -> Result<()> {
    let (sending, output) = (&args.sending, &args.output);
    let consent = Consent::new(args.yes || !sending.is_live())?;
    let sender = sending.sender(&plan.chain, plan.key.as_ref(), plan.owner.as_deref())?;
    preview.findings.require_feed(&plan.validator)?;
    let mut deployer = Deployer::new(plan, sender);
    deployer.check_chain(sending)?;
    if let (Some(payroll), Some(protocol), false) =
        (&plan.payroll, plan.protocol.address(), args.force)
    {
        payroll.require_first(&deployer.creator.sender, protocol)?;
    }
    if !sending.is_live() {
        let step = deployer.next_step()?;
        return step.show(
            &mut deployer.creator.sender,
            sending,
            &preview.findings,
            output,
        );
    }
    consent.ask_to_deploy(&plan.chain.id, deployer.address())?;
    let deployment =
        (deployer.deploy()).map_err(|error| deployer.creator.journal.explain(error, &args.file))?;
    let fee_units = deployer.creator.sender.rpc().fee_units();
    output.print(&Report::new(preview, deployment, fee_units))
}
