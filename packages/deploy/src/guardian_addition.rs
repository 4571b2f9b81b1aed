//! A guardian for a protocol that is already deployed.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use lookout_node::chain::Sender;
use lookout_node::config::ChainConfig;
use lookout_toolkit::Progress;
use lookout_toolkit::contract::Contract;
use lookout_toolkit::guardian::Review;
use lookout_toolkit::subscribers::{GUARDIAN_NAME, Kind};
use lookout_toolkit::terms::row;
use serde::Serialize;

use crate::creator::Creator;
use crate::file::folder_of;
use crate::findings::Findings;
use crate::guardian::{self, GuardianPlan};
use crate::means::Bill;
use crate::next::Step;
use crate::options::Options;
use crate::partial_file::PartialFile;
use crate::ready::{Job, Ready};

/// A file's `[guardian]`, for a protocol that is already deployed. It displays as what would be made.
pub struct GuardianAddition {
    path: PathBuf,
    options: Options,
    chain: ChainConfig,
    protocol: String,
    guardian: GuardianPlan,
    migration_admin: Option<String>,
    protocol_owner: Option<String>,
}

/// A guardian that has been added. It displays and serializes as `lookout guardian deploy` prints it.
#[derive(Serialize)]
pub struct GuardianReport {
    #[serde(flatten)]
    review: Review,
    /// Those that the guardian brings.
    #[serde(flatten)]
    pub findings: Findings,
}

struct Checked<'a> {
    addition: &'a GuardianAddition,
    protocol_owner: String,
    findings: Findings,
    warnings: Vec<String>,
}

impl GuardianAddition {
    /// Makes every check that needs no chain. `protocol` is the protocol's address on `chain`.
    ///
    /// # Errors
    ///
    /// If the file has no `[guardian]`, its code is missing, or a guardian would refuse its terms.
    pub fn load(
        file: PartialFile,
        chain: &ChainConfig,
        protocol: &str,
        options: Options,
    ) -> Result<Self> {
        let name = file.path.display().to_string();
        Self::check(file, chain, protocol, options).context(name)
    }

    fn check(
        file: PartialFile,
        chain: &ChainConfig,
        protocol: &str,
        options: Options,
    ) -> Result<Self> {
        let (PartialFile { path, tables }, prefix) = (file, &chain.prefix);
        ensure!(
            tables.actions.is_none(),
            "a new guardian takes a [guardian] table with its code, and [[guardian.actions]]"
        );
        let protocol_owner = tables.protocol_owner().map(str::to_owned);
        tables.check_addresses(prefix)?;
        let table = tables.guardian.context("there is no [guardian] table")?;
        let (owner, base) = (protocol_owner.clone(), folder_of(&path));
        let guardian = GuardianPlan::load(table, Some(protocol), owner, base, prefix)
            .context(guardian::TABLE)?;
        guardian.source.require_file()?;
        Ok(Self {
            path,
            options,
            chain: chain.clone(),
            protocol: protocol.into(),
            guardian,
            migration_admin: tables.migration_admin,
            protocol_owner,
        })
    }

    /// Finds what would stop it halfway if `payer` added it, and tells the findings. Nothing is sent.
    ///
    /// # Errors
    ///
    /// If the payer cannot afford it, a target is no contract, the protocol has no room for it, or
    /// unless it is forced, its terms cannot have been meant.
    pub fn prepare<'a>(
        &'a self,
        payer: Sender,
        progress: &'a dyn Progress,
    ) -> Result<Ready<'a, GuardianReport>> {
        let protocol = Contract::open(payer.rpc().clone(), &self.protocol)?;
        let protocol_owner = (self.protocol_owner.clone()).map_or_else(|| protocol.owner(), Ok)?;
        let creator = Creator::new(payer, &self.chain, self.migration_admin.clone(), progress)?;
        Bill::of_fees(&self.chain, protocol.units()).check(&creator, self.options.purpose)?;
        (self.guardian).check_chain(&protocol.rpc, creator.sender.address(), &protocol_owner)?;
        self.require_room(&protocol)?;

        let (findings, warnings) = (self.findings(&protocol), self.warnings(&protocol)?);
        progress.tell(&findings.to_string());
        warnings.iter().for_each(|warning| progress.warn(warning));
        if !self.options.is_forced {
            findings.refuse_mistakes(true)?;
            (self.guardian.source).require_stored(&protocol.rpc, guardian::TABLE, GUARDIAN_NAME)?;
        }
        let checked = Checked {
            addition: self,
            protocol_owner,
            findings,
            warnings,
        };
        Ok(Ready::new(
            checked,
            creator,
            &self.path,
            self.options.purpose,
        ))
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

    fn findings(&self, protocol: &Contract) -> Findings {
        Findings::of_change(protocol, &self.chain, |facts| {
            if let Some(planned) = self.guardian.as_fact(self.migration_admin.as_deref()) {
                let subscribers = facts.subscribers.get_or_insert_default();
                subscribers.retain(|it| it.part.address != planned.part.address);
                subscribers.push(planned);
            }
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

impl Job<GuardianReport> for Checked<'_> {
    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn next_step(&self, payer: &Sender) -> Result<Step> {
        let (addition, guardian) = (self.addition, &self.addition.guardian);
        let creation = guardian.creation(&addition.protocol, &self.protocol_owner)?;
        Step::towards(creation, addition.migration_admin.as_deref(), || {
            guardian.settings(payer.rpc(), payer.address())
        })
    }

    fn run(self: Box<Self>, creator: &mut Creator) -> Result<GuardianReport> {
        let (addition, findings) = (self.addition, self.findings);
        let mut review =
            (addition.guardian).deploy(creator, &addition.protocol, &self.protocol_owner)?;
        review.transactions = creator.transactions();
        (review.warnings).extend(findings.warnings(true).chain(self.warnings));
        Ok(GuardianReport { review, findings })
    }
}

impl GuardianReport {
    /// The guardian's address.
    pub fn address(&self) -> &str {
        &self.review.guardian
    }

    /// As [`Deployment::failing_actions`](crate::Deployment::failing_actions).
    pub fn failing_actions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.review.failing()
    }
}

impl fmt::Display for GuardianAddition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "A guardian for {}", self.protocol)?;
        self.guardian.write(f)?;
        let admin = self.migration_admin.as_deref();
        row(f, "migration admin", admin.unwrap_or("none"))
    }
}

impl fmt::Display for GuardianReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.review.fmt(f)
    }
}
