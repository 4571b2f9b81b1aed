//! `lookout deploy`: from one file to a protocol with its validator, guardian, subscribers
//! and payroll.

pub mod addition;
mod consent;
mod creator;
mod file;
mod guardian;
pub mod guardian_file;
mod journal;
mod payroll;
pub mod payroll_addition;
mod plan;
mod report;
mod source;
mod state;
mod steps;
mod verifier;

use std::path::PathBuf;

use anyhow::Result;
use lookout_node::watch::hazards_of_attested_terms;

use self::consent::Consent;
pub use self::file::DeployFile;
use self::plan::Plan;
use self::report::{Preview, Report, late_slots_warning};
use self::steps::Deployer;
use crate::connection::{KeyFlags, sender_on};
use crate::output::{Output, progress};

#[derive(clap::Args)]
pub struct Args {
    /// The deploy file; examples/deploy.toml explains it
    file: PathBuf,
    /// Only check the file and price silence, with no key; only conditions need the network
    #[arg(long, conflicts_with = "yes")]
    check: bool,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Take a condition that is true already, or cannot be read
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    key: KeyFlags,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<()> {
    let plan = Plan::load(&args.file, args.force)?;
    let mut preview = Preview::new(&plan)?;
    let verdict = (plan.state.iter()).try_for_each(|state| state.verdict.require_no_refusal());
    if args.check {
        return args.output.print(&preview).and(verdict);
    }
    progress(&preview);
    verdict?;
    let consent = Consent::new(args.yes)?;

    let key = args.key.source().or_else(|| plan.key.clone());
    let sender = sender_on(&plan.chain, key.as_ref())?;
    let crowding = plan.demand().warning_at_worst(
        plan.config.params.max_evidence_bytes,
        sender.rpc().block_gas_limit()?,
    );
    let mut hazards = hazards_of_attested_terms(&plan.config.params, &plan.rules);
    hazards.extend(late_slots_warning(&plan, Some(sender.rpc())));
    hazards.retain(|hazard| !preview.warnings.contains(hazard));
    for warning in hazards.into_iter().chain(crowding) {
        progress(format_args!("warning: {warning}\n"));
        preview.warnings.push(warning);
    }
    let mut deployer = Deployer::new(&plan, sender);
    deployer.check_chain()?;
    consent.ask(&plan.chain.id, deployer.address())?;
    match deployer.deploy() {
        Ok(deployment) => args.output.print(&Report::new(preview, deployment)),
        Err(error) => Err(deployer.creator.journal.explain(error, &args.file)),
    }
}
