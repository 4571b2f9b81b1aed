//! `lookout payroll deploy`: a payroll for a protocol that is already deployed.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use lookout_node::config::Profile;
use serde::Serialize;

use super::consent::Consent;
use super::creator::Creator;
use super::guardian_file::GuardianFile;
use super::payroll::{self, Employer, Hired, PayrollPlan};
use crate::contract::{Client, Contract};
use crate::output::{Output, progress};
use crate::terms::row;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [payroll] table, which examples/deploy.toml explains
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
}

struct Addition {
    payroll: PayrollPlan,
    migration_admin: Option<String>,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    hired: Hired,
    transactions: Vec<String>,
    fee: Uint128,
}

pub fn run(args: &Args, profile: Profile, output: &Output) -> Result<()> {
    let file = GuardianFile::read(&args.file)?;
    let Client {
        profile,
        contract,
        sender,
        ..
    } = Client::open(profile)?;
    let base = args.file.parent().unwrap_or(Path::new(""));
    let addition = Addition::check(file, &contract, base, &profile.chain.prefix)
        .with_context(|| args.file.display().to_string())?;
    let (payroll, protocol) = (&addition.payroll, &contract.address);
    progress(format_args!("A payroll for {protocol}\n{addition}"));
    let consent = Consent::new(args.yes)?;

    let mut creator = Creator::new(sender, addition.migration_admin.clone());
    let payer = creator.sender.address();
    creator.require_fees(&profile.chain)?;
    creator.require_funds(
        &profile.chain,
        contract.denom(),
        &[("the payroll", payroll.funds)],
    )?;
    payroll.check_chain(&contract.rpc, payer, protocol)?;
    consent.ask(&profile.chain.id, payer)?;

    let hired = (payroll.deploy(&mut creator, protocol))
        .map_err(|error| creator.journal.explain(error, &args.file))?;
    output.print(&Report {
        hired,
        transactions: creator.transactions(),
        fee: creator.fee(),
    })
}

impl Addition {
    fn check(
        mut file: GuardianFile,
        protocol: &Contract,
        base: &Path,
        prefix: &str,
    ) -> Result<Self> {
        file.check_addresses(prefix)?;
        let table = file.payroll.take().context("there is no [payroll] table")?;
        let employer = Employer {
            address: Some(&protocol.address),
            owner: file.protocol_owner(),
            params: &protocol.config.params,
            period_blocks: protocol.config.period_blocks,
        };
        Ok(Self {
            payroll: PayrollPlan::load(table, &employer, base, prefix).context(payroll::TABLE)?,
            migration_admin: file.migration_admin,
        })
    }
}

impl fmt::Display for Addition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.payroll.write(f)?;
        let admin = self.migration_admin.as_deref();
        row(f, "migration admin", admin.unwrap_or("none"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.hired.fmt(f)
    }
}
