//! `lookout guardian deploy`: a guardian for a protocol that is already deployed.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lookout_node::capacity::Demand;
use lookout_node::config::Profile;

use super::consent::Consent;
use super::creator::Creator;
use super::guardian::{self, GuardianPlan};
use super::guardian_file::GuardianFile;
use crate::connection;
use crate::contract::{Client, Contract};
use crate::output::{Output, progress, warn};
use crate::subscribers::Kind;
use crate::terms::row;

#[derive(clap::Args)]
pub struct Args {
    /// A file with a deploy file's [guardian] table; examples/guardian.toml is one
    file: PathBuf,
    /// Deploy without asking
    #[arg(long)]
    yes: bool,
}

struct Addition {
    guardian: GuardianPlan,
    migration_admin: Option<String>,
    protocol_owner: Option<String>,
}

pub fn run(args: &Args, profile: Profile, output: &Output) -> Result<()> {
    let (file, protocol) = (
        GuardianFile::read(&args.file)?,
        connection::contract(&profile)?,
    );
    let base = args.file.parent().unwrap_or(Path::new(""));
    let addition = Addition::check(file, protocol, base, &profile.chain.prefix)
        .with_context(|| args.file.display().to_string())?;
    progress(format_args!("A guardian for {protocol}\n{addition}"));
    let consent = Consent::new(args.yes)?;

    let Client {
        profile,
        contract,
        sender,
    } = Client::open(profile)?;
    let owner = (addition.protocol_owner.clone()).map_or_else(|| contract.owner(), Ok)?;
    let mut creator = Creator::new(sender, addition.migration_admin.clone());
    let (guardian, payer) = (&addition.guardian, creator.sender.address());
    creator.require_fees(&profile.chain)?;
    guardian.check_chain(&contract.rpc, payer, &owner)?;
    addition.require_room(&contract)?;
    let warnings = addition.warnings(&contract)?;
    warnings.iter().for_each(warn);
    consent.ask(&profile.chain.id, payer)?;

    let mut review = (guardian.deploy(&mut creator, &contract.address, &owner))
        .map_err(|error| creator.journal.explain(error, &args.file))?;
    review.transactions = creator.transactions();
    review.warnings.extend(warnings);
    output.print(&review)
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
        Ok(Self {
            guardian: GuardianPlan::load(
                table,
                Some(protocol),
                protocol_owner.clone(),
                base,
                prefix,
            )
            .context(guardian::TABLE)?,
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

    fn warnings(&self, protocol: &Contract) -> Result<Vec<String>> {
        let (config, own) = (&protocol.config, self.guardian.source.address());
        let mut limits = protocol.limits_beside(own)?;
        limits.push(self.guardian.gas_limit());
        let demand = Demand::new(&config.rules, config.params.max_nodes, limits);

        let mut warnings = self.guardian.warnings(&config.rules);
        warnings.extend(demand.warning(protocol.rpc.block_gas_limit()?));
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
