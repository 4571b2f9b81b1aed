//! `lookout deploy`: from one file to a protocol with its validator, guardian, subscribers
//! and payroll.

use std::path::PathBuf;

use anyhow::Result;
use lookout_deploy::{Options, Plan, Preview, Purpose};

use crate::connection::KeyFlags;
use crate::deploying::{self, Launch};
use crate::output::{Output, Stderr, progress};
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
    let purpose = match args.check {
        true => Purpose::Check,
        false => deploying::purpose(&args.sending),
    };
    let plan = Plan::load(
        &args.file,
        Options::new(purpose).forced(args.force),
        &Stderr,
    )?;
    let preview = Preview::of(&plan)?;
    if args.check && !preview.lacks_code() {
        return args.output.print(&preview).and(preview.verdict());
    }
    progress(&preview);
    preview.verdict()?;

    let launch = Launch::new(args.yes, &args.sending, &args.output)?;
    let mut chain = plan.chain().clone();
    let key = args.key.apply(&mut chain, plan.key().cloned());
    let payer = args.sending.sender(&chain, key.as_ref(), plan.owner())?;
    launch.carry_out(preview.prepare(payer, &Stderr)?, &chain.id)
}
