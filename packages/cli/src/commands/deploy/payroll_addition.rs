//! `lookout payroll deploy`: a payroll for a protocol that is already deployed.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use lookout_node::config::{ChainConfig, Profile};
use serde::Serialize;

use super::amounts::Amounts;
use super::creator::Creator;
use super::earlier::PAYROLL_NAME;
use super::findings::Findings;
use super::guardian_file::GuardianFile;
use super::means::Bill;
use super::next::Step;
use super::payroll::{self, Employer, Hired, PayrollPlan};
use crate::consent::Consent;
use crate::contract::{Client, Contract, Role};
use crate::output::progress;
use crate::sending::SendFlags;
use crate::terms::row;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [payroll] table, which examples/deploy.toml explains
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Make a second payroll for the protocol, or use code that does not look like a payroll's
    #[arg(long)]
    force: bool,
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
    #[serde(flatten)]
    findings: Findings,
}

pub fn run(args: &Args, profile: Profile, flags: &SendFlags) -> Result<()> {
    let (sending, output) = (&flags.sending, &flags.output);
    let file = GuardianFile::read(&args.file)?;
    let client = Client::open_as(Role::Owner, profile, sending)?;
    let (chain, contract) = (&client.profile.chain, &client.contract);
    let base = args.file.parent().unwrap_or(Path::new(""));
    let addition = Addition::check(file, contract, chain, base)
        .with_context(|| args.file.display().to_string())?;
    let (payroll, protocol) = (&addition.payroll, &contract.address);
    let admin = addition.migration_admin.as_deref();
    let findings = Findings::of_change(contract, chain, |facts| {
        facts.payroll = Some(payroll.as_fact(admin));
    });
    progress(format_args!(
        "A payroll for {protocol}\n{addition}{findings}"
    ));
    let consent = Consent::new(args.yes || !sending.is_live())?;

    let mut creator = Creator::new(client.sender, addition.migration_admin.clone());
    let (rpc, payer) = (&contract.rpc, creator.sender.address());
    let bill = Bill {
        gifts: &[("the payroll", payroll.funds)],
        ..Bill::of_fees(chain, contract.units())
    };
    bill.check(&creator.sender, sending)?;
    if !args.force {
        (payroll.source).require_stored(rpc, payroll::TABLE, PAYROLL_NAME)?;
        payroll.require_first(&creator.sender, protocol)?;
    }
    payroll.check_existing(rpc, payer, protocol)?;
    if !sending.is_live() {
        let step = Step::towards(payroll.creation(protocol)?, admin, || {
            payroll.settings(rpc, payer)
        })?;
        return step.show(&mut creator.sender, sending, &findings, output);
    }
    consent.ask_to_deploy(&chain.id, payer)?;

    let hired = (payroll.deploy(&mut creator, protocol))
        .map_err(|error| creator.journal.explain(error, &args.file))?;
    output.print(&Report {
        hired,
        transactions: creator.transactions(),
        fee: creator.fee(),
        findings,
    })
}

impl Addition {
    fn check(
        mut file: GuardianFile,
        protocol: &Contract,
        chain: &ChainConfig,
        base: &Path,
    ) -> Result<Self> {
        file.check_addresses(&chain.prefix)?;
        let table = file.payroll.take().context("there is no [payroll] table")?;
        let employer = Employer {
            address: Some(&protocol.address),
            owner: file.protocol_owner(),
            params: &protocol.config.params,
            period_blocks: protocol.config.period_blocks,
        };
        let amounts = Amounts {
            units: protocol.units(),
            chain,
        };
        let payroll =
            PayrollPlan::load(table, &employer, &amounts, base).context(payroll::TABLE)?;
        payroll.source.require_file()?;
        Ok(Self {
            payroll,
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
