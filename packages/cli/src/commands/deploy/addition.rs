//! `lookout guardian deploy`: a guardian for a protocol that is already deployed.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lookout_node::config::{ChainConfig, Profile};
use serde::Serialize;

use super::creator::Creator;
use super::findings::Findings;
use super::guardian::{self, GuardianPlan};
use super::guardian_file::GuardianFile;
use super::means::Bill;
use super::next::Step;
use crate::connection;
use crate::consent::Consent;
use crate::contract::{Client, Contract, Role};
use crate::guardian::Review;
use crate::output::{progress, warn};
use crate::sending::SendFlags;
use crate::subscribers::{GUARDIAN_NAME, Kind};
use crate::terms::row;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [guardian] table; examples/guardian.toml is one
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
    /// Take terms and code that look like a mistake
    #[arg(long)]
    force: bool,
}

struct Addition {
    guardian: GuardianPlan,
    migration_admin: Option<String>,
    protocol_owner: Option<String>,
}

#[derive(Serialize)]
struct Report {
    #[serde(flatten)]
    review: Review,
    #[serde(flatten)]
    findings: Findings,
}

pub fn run(args: &Args, profile: Profile, flags: &SendFlags) -> Result<()> {
    let (sending, output) = (&flags.sending, &flags.output);
    let (file, protocol) = (
        GuardianFile::read(&args.file)?,
        connection::contract(&profile)?,
    );
    let base = args.file.parent().unwrap_or(Path::new(""));
    let addition = Addition::check(file, protocol, base, &profile.chain.prefix)
        .with_context(|| args.file.display().to_string())?;
    progress(format_args!("A guardian for {protocol}\n{addition}"));
    let consent = Consent::new(args.yes || !sending.is_live())?;

    let client = Client::open_as(Role::Owner, profile, sending)?;
    let (chain, contract) = (&client.profile.chain, &client.contract);
    let owner = (addition.protocol_owner.clone()).map_or_else(|| contract.owner(), Ok)?;
    let mut creator = Creator::new(client.sender, addition.migration_admin.clone());
    let (guardian, payer) = (&addition.guardian, creator.sender.address());
    Bill::of_fees(chain, contract.units()).check(&creator.sender, sending)?;
    guardian.check_chain(&contract.rpc, payer, &owner)?;
    addition.require_room(contract)?;
    let (findings, warnings) = (
        addition.findings(contract, chain),
        addition.warnings(contract)?,
    );
    progress(&findings);
    warnings.iter().for_each(warn);
    if !args.force {
        findings.refuse_mistakes(true)?;
        (guardian.source).require_stored(&contract.rpc, guardian::TABLE, GUARDIAN_NAME)?;
    }
    if !sending.is_live() {
        let step = addition.next_step(contract, payer, &owner)?;
        return step.show(&mut creator.sender, sending, &findings, output);
    }
    consent.ask_to_deploy(&chain.id, payer)?;

    let mut review = (guardian.deploy(&mut creator, &contract.address, &owner))
        .map_err(|error| creator.journal.explain(error, &args.file))?;
    review.transactions = creator.transactions();
    review
        .warnings
        .extend(findings.warnings(true).chain(warnings));
    output.print(&Report { review, findings })
}

impl Addition {
    fn check(file: GuardianFile, protocol: &str, base: &Path, prefix: &str) -> Result<Self> {
        ensure!(
            file.actions.is_none(),
            "a new guardian takes a [guardian] table with its code, and [[guardian.actions]]"
        );
        let protocol_owner = file.protocol_owner().map(str::to_owned);
        file.check_addresses(prefix)?;
        let table = file.guardian.context("there is no [guardian] table")?;
        let guardian =
            GuardianPlan::load(table, Some(protocol), protocol_owner.clone(), base, prefix)
                .context(guardian::TABLE)?;
        guardian.source.require_file()?;
        Ok(Self {
            guardian,
            migration_admin: file.migration_admin,
            protocol_owner,
        })
    }

    fn require_room(&self, protocol: &Contract) -> Result<()> {
        let room = protocol
            .room_for(self.guardian.source.address())?
            .context("the protocol has as many subscribers as it can have")?;
        let gas = self.guardian.gas_limit();
        ensure!(
            gas <= room,
            "the guardian takes {gas} gas, and the other subscribers leave {room}; lower its \
             actions' gas limits, or theirs"
        );
        Ok(())
    }

    fn findings(&self, protocol: &Contract, chain: &ChainConfig) -> Findings {
        Findings::of_change(protocol, chain, |facts| {
            if let Some(planned) = self.guardian.as_fact(self.migration_admin.as_deref()) {
                let subscribers = facts.subscribers.get_or_insert_default();
                subscribers.retain(|it| it.part.address != planned.part.address);
                subscribers.push(planned);
            }
        })
    }

    fn next_step(&self, protocol: &Contract, payer: &str, owner: &str) -> Result<Step> {
        let creation = self.guardian.creation(&protocol.address, owner)?;
        Step::towards(creation, self.migration_admin.as_deref(), || {
            self.guardian.settings(&protocol.rpc, payer)
        })
    }

    fn warnings(&self, protocol: &Contract) -> Result<Vec<String>> {
        let own = self.guardian.source.address();
        let mut warnings = Vec::from_iter(self.guardian.grace_warning());
        let guardians = Kind::Guardian.among_subscribers(protocol)?.into_iter();
        let rivals = guardians.filter(|each| Some(each.as_str()) != own);
        warnings.extend(rivals.map(|other| {
            format!("the protocol already has the guardian {other}, so commands need --guardian.")
        }));
        Ok(warnings)
    }
}

impl fmt::Display for Addition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.guardian.write(f)?;
        let admin = self.migration_admin.as_deref();
        row(f, "migration admin", admin.unwrap_or("none"))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.review.fmt(f)
    }
}
