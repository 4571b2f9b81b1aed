//! `lookout verify`: what a deployment watches and does, and where its promises fail.

use std::path::PathBuf;

use anyhow::{Context, Result};
use lookout_toolkit::address;
use lookout_toolkit::input::read_at_most;
use lookout_verify::{Checksums, Verdict, Verification};

use crate::connection::{self, Connection};
use crate::exit;
use crate::output::Output;

/// Errors end with 1, and bad usage with 2.
const FAILED: exit::Status = exit::Status(3);
const INCOMPLETE: exit::Status = exit::Status(4);
const MAX_CHECKSUMS_BYTES: u64 = 1024 * 1024;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 if nothing fails, 3 if there are findings, and 4 if there \
    are none but something could not be checked."
)]
pub struct Args {
    /// The code to trust: a release's checksums.txt, as sha256sum writes it; may be repeated
    #[arg(long, value_name = "FILE")]
    checksums: Vec<PathBuf>,
    /// The payroll contract, instead of the config file's
    #[arg(long, value_name = "ADDRESS")]
    payroll: Option<String>,
    #[command(flatten)]
    connection: Connection,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<()> {
    let checksums = load(&args.checksums)?;
    let settings = args.connection.settings()?;
    let mut verification = Verification::of(&settings);
    if let Some(payroll) = &args.payroll {
        address::check("--payroll", payroll, &settings.profile.chain.prefix)?;
        verification = verification.with_payroll(payroll);
    }
    if let Some(checksums) = checksums {
        verification = verification.trusting(checksums);
    }
    let report = verification.run(connection::contract(&settings.profile)?)?;
    args.output.print(&report)?;
    match report.verdict {
        Verdict::Passed => Ok(()),
        Verdict::Incomplete => Err(INCOMPLETE.into()),
        _ => Err(FAILED.into()),
    }
}

fn load(files: &[PathBuf]) -> Result<Option<Checksums>> {
    let mut checksums = Checksums::default();
    for file in files {
        let bytes = read_at_most(file, MAX_CHECKSUMS_BYTES)?;
        let added = checksums.add(&String::from_utf8_lossy(&bytes));
        added.with_context(|| file.display().to_string())?;
    }
    Ok((!files.is_empty()).then_some(checksums))
}
