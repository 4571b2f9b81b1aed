//! `lookout deploy`: from one file to a protocol with its validator and subscribers.

mod file;
mod journal;
mod message;
mod plan;
mod report;
mod source;
mod steps;
mod verifier;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lookout_node::watch::hazards_of_attested_terms;

use self::plan::Plan;
use self::report::{Preview, Report};
use self::steps::Deployer;
use crate::connection::{KeyFlags, sender_on};
use crate::output::{Output, progress};

#[derive(clap::Args)]
pub struct Args {
    /// The deploy file; examples/deploy.toml explains it
    file: PathBuf,
    /// Only check the file and price silence, with no network or key
    #[arg(long, conflicts_with = "yes")]
    check: bool,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    #[command(flatten)]
    key: KeyFlags,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<()> {
    let plan = Plan::load(&args.file)?;
    let mut preview = Preview::new(&plan)?;
    if args.check {
        return args.output.print(&preview);
    }
    progress(&preview);
    ensure!(
        args.yes || io::stdin().is_terminal(),
        "nothing was sent, as there is no terminal to ask on; pass --yes to deploy"
    );

    let key = args.key.source().or_else(|| plan.key.clone());
    let sender = sender_on(&plan.chain, key.as_ref())?;
    let crowding = plan.demand().warning_at_worst(
        plan.config.params.max_evidence_bytes,
        sender.rpc().block_gas_limit()?,
    );
    let mut hazards = hazards_of_attested_terms(&plan.config.params, &plan.rules);
    hazards.retain(|hazard| !preview.warnings.contains(hazard));
    for warning in hazards.into_iter().chain(crowding) {
        progress(format_args!("warning: {warning}\n"));
        preview.warnings.push(warning);
    }
    let mut deployer = Deployer::new(&plan, sender);
    deployer.check_chain()?;
    if !args.yes {
        confirm(&plan.chain.id, deployer.address())?;
    }
    match deployer.deploy() {
        Ok(deployment) => args.output.print(&Report::new(preview, deployment)),
        Err(error) => Err(deployer.journal.explain(error, &args.file)),
    }
}

fn confirm(chain_id: &str, payer: &str) -> Result<()> {
    progress(format_args!(
        "Deploy this to {chain_id}, paid for by {payer}? [y/N]"
    ));
    let mut answer = String::new();
    (io::stdin().read_line(&mut answer)).context("cannot read the answer")?;
    let agreed = matches!(answer.trim().to_lowercase().as_str(), "y" | "yes");
    ensure!(agreed, "nothing was sent");
    Ok(())
}
