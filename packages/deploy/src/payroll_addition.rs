//! A payroll for a protocol that is already deployed.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cosmwasm_std::Uint128;
use lookout_node::chain::{Rpc, Sender};
use lookout_node::config::ChainConfig;
use lookout_toolkit::Progress;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::payroll::PAYROLL_NAME;
use lookout_toolkit::terms::row;
use serde::Serialize;

use crate::amounts::Amounts;
use crate::creator::Creator;
use crate::file::folder_of;
use crate::findings::Findings;
use crate::means::Bill;
use crate::next::Step;
use crate::options::Options;
use crate::partial_file::{PartialFile, Tables};
use crate::payroll::{self, Employer, Hired, PayrollPlan};
use crate::ready::{Job, Ready};

/// A file's `[payroll]`, for a protocol that is already deployed. It displays as what would be made, with
/// the findings that it brings.
pub struct PayrollAddition {
    path: PathBuf,
    options: Options,
    chain: ChainConfig,
    protocol: Contract,
    payroll: PayrollPlan,
    migration_admin: Option<String>,
    findings: Findings,
}

/// A payroll that has been added. It displays and serializes as `lookout payroll deploy` prints it.
#[derive(Serialize)]
pub struct PayrollReport {
    #[serde(flatten)]
    hired: Hired,
    /// The hash of each, in the order in which they were sent.
    pub transactions: Vec<String>,
    /// For all of them, in base units of the gas price's denomination.
    pub fee: Uint128,
    /// Those that the payroll brings.
    #[serde(flatten)]
    pub findings: Findings,
}

impl PayrollAddition {
    /// Holds the file against the protocol at the address `protocol`. It needs no key.
    ///
    /// # Errors
    ///
    /// If the protocol cannot be read, the file has no `[payroll]`, its code is missing, or a payroll
    /// would refuse its terms.
    pub fn load(
        file: PartialFile,
        chain: &ChainConfig,
        protocol: &str,
        options: Options,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let PartialFile { path, mut tables } = file;
        let protocol = Contract::open(Rpc::new(chain), protocol)?;
        let amounts = Amounts {
            units: protocol.units(),
            chain,
            progress,
        };
        let payroll = plan_of(&mut tables, &protocol, &amounts, folder_of(&path))
            .with_context(|| path.display().to_string())?;
        let findings = Findings::of_change(&protocol, chain, |facts| {
            facts.payroll = Some(payroll.as_fact(tables.migration_admin.as_deref()));
        });
        Ok(Self {
            path,
            options,
            chain: chain.clone(),
            protocol,
            payroll,
            migration_admin: tables.migration_admin,
            findings,
        })
    }

    /// Finds what would stop it halfway if `payer` added it. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If the payer cannot afford it, a payroll that exists differs from the file, or unless it is
    /// forced, the payer has made one for this protocol already.
    pub fn prepare<'a>(
        &'a self,
        payer: Sender,
        progress: &'a dyn Progress,
    ) -> Result<Ready<'a, PayrollReport>> {
        let (payroll, protocol) = (&self.payroll, &self.protocol.address);
        let creator = Creator::new(payer, &self.chain, self.migration_admin.clone(), progress)?;
        let bill = Bill {
            gifts: &[("the payroll", payroll.funds)],
            ..Bill::of_fees(&self.chain, self.protocol.units())
        };
        bill.check(&creator, self.options.purpose)?;
        let payer = &creator.sender;
        if !self.options.is_forced {
            (payroll.source).require_stored(payer.rpc(), payroll::TABLE, PAYROLL_NAME)?;
            payroll.require_first(payer, protocol)?;
        }
        payroll.check_existing(payer.rpc(), payer.address(), protocol)?;
        Ok(Ready::new(self, creator, &self.path, self.options.purpose))
    }
}

fn plan_of(
    tables: &mut Tables,
    protocol: &Contract,
    amounts: &Amounts,
    base: &Path,
) -> Result<PayrollPlan> {
    tables.check_addresses(&amounts.chain.prefix)?;
    let table = tables
        .payroll
        .take()
        .context("there is no [payroll] table")?;
    let employer = Employer {
        address: Some(&protocol.address),
        owner: tables.protocol_owner(),
        params: &protocol.config.params,
        period_blocks: protocol.config.period_blocks,
    };
    let payroll = PayrollPlan::load(table, &employer, amounts, base).context(payroll::TABLE)?;
    payroll.source.require_file()?;
    Ok(payroll)
}

impl Job<PayrollReport> for &PayrollAddition {
    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn next_step(&self, payer: &Sender) -> Result<Step> {
        let creation = self.payroll.creation(&self.protocol.address)?;
        Step::towards(creation, self.migration_admin.as_deref(), || {
            self.payroll.settings(payer.rpc(), payer.address())
        })
    }

    fn run(self: Box<Self>, creator: &mut Creator) -> Result<PayrollReport> {
        // Another may have been made since this one was prepared.
        if !self.options.is_forced {
            (self.payroll).require_first(&creator.sender, &self.protocol.address)?;
        }
        Ok(PayrollReport {
            hired: self.payroll.deploy(creator, &self.protocol.address)?,
            transactions: creator.transactions(),
            fee: creator.fee(),
            findings: self.findings.clone(),
        })
    }
}

impl PayrollReport {
    /// The payroll's address, which a node's config names.
    pub fn address(&self) -> &str {
        &self.hired.payroll
    }
}

impl fmt::Display for PayrollAddition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "A payroll for {}", self.protocol.address)?;
        self.payroll.write(f)?;
        let admin = self.migration_admin.as_deref();
        row(f, "migration admin", admin.unwrap_or("none"))?;
        self.findings.fmt(f)
    }
}

impl fmt::Display for PayrollReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.hired.fmt(f)
    }
}
