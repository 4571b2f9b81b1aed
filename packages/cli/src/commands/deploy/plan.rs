//! A deploy file that has passed every check that needs no key. Only conditions need a chain for that.

use std::collections::BTreeSet;
use std::iter;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lookout_api::config::{Params, Rules};
use lookout_game::Game;
use lookout_ledger::Config;
use lookout_node::capacity::Demand;
use lookout_node::chain::Rpc;
use lookout_node::config::{ChainConfig, Document, KeySource, WatchedChain};
use lookout_node::units::Units;

use super::amounts::Amounts;
use super::bundled::Table;
use super::earlier::PAYROLL_NAME;
use super::file::{DeployFile, NO_RULES};
use super::guardian::{self, GuardianPlan};
use super::part::Part;
use super::payroll::{self, Employer, PayrollPlan};
use super::protocol::{self, Nature};
use super::source::Source;
use super::state::{self, Draft, StatePlan};
use super::subscriptions;
use super::verifier::{Verifier, draft_rules};
use crate::output::printable;
use crate::subscribers::GUARDIAN_NAME;
use crate::template::{OWNER, PROTOCOL};
use crate::{address, conditions};

pub struct Plan {
    pub chain: ChainConfig,
    /// Or why the chain does not answer.
    pub rpc: Result<Rpc, String>,
    pub watched_chain: Option<WatchedChain>,
    pub key: Option<KeySource>,
    pub migration_admin: Option<String>,
    pub protocol: Source,
    pub owner: Option<String>,
    pub allowlist: Option<Vec<String>>,
    pub start_height: Option<u64>,
    /// Of the stakes' denomination.
    pub units: Units,
    pub pool: u128,
    /// Its `params.validator` is empty, as the validator may not exist yet.
    pub config: Config,
    /// In attested mode its verifier and checkpoint are stand-ins, for the same reason.
    pub rules: Rules,
    nature: Nature,
    pub validator: Part,
    /// If the validator is a state validator.
    pub state: Option<StatePlan>,
    pub verifier: Option<Verifier>,
    pub guardian: Option<GuardianPlan>,
    pub subscribers: Vec<(Part, u64)>,
    pub payroll: Option<PayrollPlan>,
    /// What bundled contracts would refuse in their messages, in a deployment that is forced.
    pub overruled: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Leniency {
    /// Lets through a message that a bundled contract would refuse, and a condition that is true already
    /// or cannot be read.
    pub is_forced: bool,
    /// Lets through a verifier whose enclave is not built yet, so that its terms can be priced.
    pub is_only_a_check: bool,
}

impl Plan {
    pub fn load(path: &Path, leniency: Leniency) -> Result<Self> {
        let document = Document::load(path)?;
        let mut file = DeployFile::read(&document, path)?;
        let compiled = file
            .conditions
            .map(|_| conditions::compile(&document, path));
        let base = path.parent().unwrap_or(Path::new(""));
        let name = || path.display().to_string();
        file.chain.resolve_paths(base);
        let draft = Draft::load(&file, compiled.transpose()?, base).with_context(name)?;
        let mut plan = Self::check(file, base).with_context(name)?;
        plan.vet_messages((&document, path), leniency)?;
        if let Some(draft) = draft {
            let state = StatePlan::new(&plan, &draft, leniency.is_forced).with_context(name)?;
            plan.config.params.max_evidence_bytes = state.room.max_evidence_bytes;
            plan.state = Some(state);
            plan.watched_chain = draft.watched_chain;
        }
        Ok(plan)
    }

    fn check(mut file: DeployFile, base: &Path) -> Result<Self> {
        let mut key = file.key.take().and_then(|key| key.apply(&mut file.chain));
        key.iter_mut().for_each(|key| key.resolve_paths(base));
        let (chain, prefix) = (&file.chain, &file.chain.prefix);
        if let Some(admin) = &file.migration_admin {
            address::check("migration_admin", admin, prefix)?;
        }
        let (validator, subscribers) = load_parts(&file, base)?;
        let verifier = (file.verifier.as_ref())
            .map(|table| Verifier::load(table, base, prefix))
            .transpose()?;
        let rules = draft_rules(file.rules.context(NO_RULES)?, verifier.as_ref())?;

        let (rpc, denom) = (reach(chain), &file.params.denom);
        let units = (rpc.as_ref()).map_or_else(|_| chain.units(denom), |rpc| rpc.units(denom));
        let amounts = &Amounts {
            units: &units,
            chain,
        };
        let params = file.params.complete(amounts)?;
        let pool = amounts.read("pool", file.protocol.pool.as_ref())?;
        let nature = Nature::of(&rules, &params)?;
        let config = Config {
            start_height: file.protocol.start_height.unwrap_or(0),
            period_blocks: nature.period,
            allowlisted: file.protocol.allowlist.is_some(),
            params,
        };
        config.check()?;
        let protocol =
            protocol::load(&file.protocol, &nature, base, prefix).context(protocol::TABLE)?;
        require_fixed(
            &protocol,
            verifier.iter().map(|it| &it.part).chain([&validator]),
        )?;

        let owner = file.protocol.owner;
        let guardian = (file.guardian)
            .map(|table| GuardianPlan::load(table, protocol.address(), owner.clone(), base, prefix))
            .transpose()
            .context(guardian::TABLE)?;
        subscriptions::check(&subscribers, guardian.as_ref())?;
        let employer = Employer {
            address: protocol.address(),
            owner: owner.as_deref(),
            params: &config.params,
            period_blocks: nature.period.get(),
        };
        let payroll = (file.payroll)
            .map(|table| PayrollPlan::load(table, &employer, amounts, base))
            .transpose()
            .context(payroll::TABLE)?;
        Ok(Self {
            chain: file.chain,
            rpc,
            watched_chain: None,
            key,
            migration_admin: file.migration_admin,
            protocol,
            owner,
            allowlist: file.protocol.allowlist,
            start_height: file.protocol.start_height,
            units,
            pool,
            config,
            rules,
            nature,
            validator,
            state: None,
            verifier,
            guardian,
            subscribers,
            payroll,
            overruled: vec![],
        })
    }

    /// A fork may keep a bundled contract's name and take another message, so this can be forced.
    fn vet_messages(&mut self, file: (&Document, &Path), leniency: Leniency) -> Result<()> {
        let is_due = |it: &&mut Verifier| !(leniency.is_only_a_check && it.lacks_measurements());
        let verifier = self.verifier.iter_mut().filter(is_due);
        let verifier = verifier.map(|it| (&mut it.part, Some(Table::Verifier)));
        let subscribers = self.subscribers.iter_mut().map(|(part, _)| (part, None));
        let validator = (&mut self.validator, Some(Table::Validator));
        for (part, table) in iter::once(validator).chain(verifier).chain(subscribers) {
            self.rpc.iter().for_each(|rpc| part.recognise(rpc));
            if let Err(error) = part.vet(file, table, &self.chain.prefix) {
                ensure!(
                    leniency.is_forced,
                    "{error:#}\nOnly for a fork that takes such a message, pass --force."
                );
                self.overruled.push(format!("{error:#}"));
                part.bundled = None;
            }
        }
        Ok(())
    }

    /// Holds each `code_id` that must be one of Lookout's contracts to that, if the chain answers.
    pub fn require_stored_code(&self) -> Result<()> {
        let mut wanted = vec![(protocol::TABLE, &self.protocol, self.nature.cw2_name)];
        let validator = (
            self.validator.table.as_str(),
            &self.validator.source,
            state::NAME,
        );
        wanted.extend(self.state.as_ref().map(|_| validator));
        wanted.extend(
            self.guardian
                .iter()
                .map(|it| (guardian::TABLE, &it.source, GUARDIAN_NAME)),
        );
        wanted.extend(
            self.payroll
                .iter()
                .map(|it| (payroll::TABLE, &it.source, PAYROLL_NAME)),
        );
        let Ok(rpc) = &self.rpc else {
            return Ok(());
        };
        (wanted.into_iter()).try_for_each(|(table, it, name)| it.require_stored(rpc, table, name))
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        let verifier = self.verifier.iter().map(|it| &it.part);
        let subscribers = self.subscribers.iter().map(|(part, _)| part);
        iter::once(&self.validator)
            .chain(verifier)
            .chain(subscribers)
    }

    /// Each table that names a contract.
    pub fn sources(&self) -> Vec<(&str, &Source)> {
        let mut sources = Vec::from_iter(self.parts().map(|it| (it.table.as_str(), &it.source)));
        sources.push((protocol::TABLE, &self.protocol));
        sources.extend(self.guardian.iter().map(|it| (guardian::TABLE, &it.source)));
        sources.extend(self.payroll.iter().map(|it| (payroll::TABLE, &it.source)));
        sources
    }

    pub fn missing_files(&self) -> Vec<&Path> {
        let sources = self.sources().into_iter();
        let paths = BTreeSet::from_iter(sources.filter_map(|(_, it)| it.missing_file()));
        paths.into_iter().collect()
    }

    /// Enclaves count only under AWS's root.
    pub fn game(&self) -> Game {
        match &self.verifier {
            Some(verifier) if verifier.is_under_aws_root() => Game::Simultaneous,
            _ => self.nature.game,
        }
    }

    pub fn params(&self, validator: &str) -> Params {
        Params {
            validator: validator.into(),
            ..self.config.params.clone()
        }
    }

    pub fn demand(&self) -> Demand {
        let state = self.state.as_ref();
        self.demand_with(state.map_or(0, |state| state.room.needed_evidence_bytes))
    }

    pub fn demand_with(&self, evidence_bytes: usize) -> Demand {
        let all = subscriptions::all(&self.subscribers, self.guardian.as_ref());
        let gas_limits = all.into_iter().map(|(_, gas)| gas);
        Demand::new(&self.rules, self.config.params.max_nodes, gas_limits)
            .with_evidence(&self.rules, evidence_bytes)
    }
}

fn reach(chain: &ChainConfig) -> Result<Rpc, String> {
    let rpc = Rpc::new(chain);
    (rpc.height().map(|_| rpc)).map_err(|error| printable(&error.to_string()))
}

/// A protocol that exists has its validator and its verifier for good.
fn require_fixed<'a>(protocol: &Source, parts: impl Iterator<Item = &'a Part>) -> Result<()> {
    for part in parts {
        ensure!(
            protocol.address().is_none() || part.source.address().is_some(),
            "[protocol] has an `address`, so {} needs one too: it cannot change",
            part.table
        );
    }
    Ok(())
}

/// The validator, and the subscribers with their gas limits.
fn load_parts(file: &DeployFile, base: &Path) -> Result<(Part, Vec<(Part, u64)>)> {
    let load = |table, origin, label, msg, known: &[&str]| {
        Part::load(table, origin, label, msg, known, base, &file.chain.prefix)
    };
    let (table, origin) = ("[validator]".into(), file.validator.origin());
    let validator = match file.conditions {
        Some(_) => Draft::part(file, base),
        None => load(
            table,
            origin,
            "lookout-validator",
            &file.validator.msg,
            &[OWNER],
        ),
    }?;
    let mut subscribers = vec![];
    for (each, number) in file.subscribers.iter().zip(1..) {
        let (table, origin) = (format!("[[subscribers]] number {number}"), each.origin());
        let part = load(
            table,
            origin,
            "lookout-subscriber",
            &each.msg,
            &[PROTOCOL, OWNER],
        )?;
        subscribers.push((part, each.gas_limit.get()));
    }
    Ok((validator, subscribers))
}
