//! A deploy file that has passed every check that needs no key. Only conditions need a chain for that.

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lookout_api::config::{Params, Rules};
use lookout_api::limits::{MAX_ALLOWLIST_CHANGE, MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_commit_reveal::CommitReveal;
use lookout_game::Game;
use lookout_ledger::{Config, Protocol};
use lookout_lockstep::Lockstep;
use lookout_node::capacity::Demand;
use lookout_node::config::{ChainConfig, Document, KeySource};
use lookout_sequential::Sequential;

use super::file::{DeployFile, Origin, ProtocolTable};
use super::guardian::{self, GuardianPlan};
use super::payroll::{self, Employer, PayrollPlan};
use super::source::Source;
use super::state::{Draft, StatePlan};
use super::verifier::{Verifier, draft_rules};
use crate::template::{OWNER, PROTOCOL, Template};
use crate::{address, conditions};

pub struct Plan {
    pub chain: ChainConfig,
    pub key: Option<KeySource>,
    pub migration_admin: Option<String>,
    pub protocol: Source,
    pub owner: Option<String>,
    pub allowlist: Option<Vec<String>>,
    pub start_height: Option<u64>,
    pub pool: u128,
    /// Its `params.validator` is empty, as the validator may not exist yet.
    pub config: Config,
    /// In attested mode its verifier and checkpoint are stand-ins, for the same reason.
    pub rules: Rules,
    pub game: Game,
    pub validator: Part,
    /// If the validator is a state validator.
    pub state: Option<StatePlan>,
    pub verifier: Option<Verifier>,
    pub guardian: Option<GuardianPlan>,
    pub subscribers: Vec<(Part, u64)>,
    pub payroll: Option<PayrollPlan>,
}

/// A validator, a verifier or a subscriber.
pub struct Part {
    /// Its place in the file.
    pub table: String,
    pub source: Source,
    pub msg: Template,
}

impl Part {
    /// `known` are the placeholders that its message may have.
    pub fn load(
        table: String,
        origin: Origin,
        label: &str,
        msg: &Option<Template>,
        known: &[&str],
        base: &Path,
        prefix: &str,
    ) -> Result<Self> {
        let checked = Source::load(origin, label, base, prefix).and_then(|source| {
            ensure!(
                msg.is_some() || source.address().is_some(),
                "a new contract needs its instantiate message, if only `msg = {{}}`"
            );
            let msg = msg.clone().unwrap_or_default();
            msg.check(known)?;
            Ok((source, msg))
        });
        let (source, msg) = checked.context(table.clone())?;
        Ok(Self { table, source, msg })
    }
}

impl Plan {
    /// `is_forced` lets through a condition that is true already, or cannot be read.
    pub fn load(path: &Path, is_forced: bool) -> Result<Self> {
        let document = Document::load(path)?;
        let mut file: DeployFile = document.parse()?;
        let compiled = file
            .conditions
            .map(|_| conditions::compile(&document, path));
        let base = path.parent().unwrap_or(Path::new(""));
        let name = || path.display().to_string();
        file.chain.resolve_paths(base);
        let draft = Draft::load(&file, compiled.transpose()?, base).with_context(name)?;
        let mut plan = Self::check(file, base).with_context(name)?;
        if let Some(draft) = draft {
            let state = StatePlan::new(&plan, &draft, is_forced).with_context(name)?;
            plan.config.params.max_evidence_bytes = state.room.max_evidence_bytes;
            plan.state = Some(state);
        }
        Ok(plan)
    }

    fn check(mut file: DeployFile, base: &Path) -> Result<Self> {
        if let Some(key) = &mut file.key {
            key.resolve_paths(base);
        }
        let prefix = &file.chain.prefix;
        if let Some(admin) = &file.migration_admin {
            address::check("migration_admin", admin, prefix)?;
        }
        let (validator, subscribers) = load_parts(&file, base)?;
        let params = Params::from(file.params);
        let verifier = file
            .verifier
            .map(|table| Verifier::load(&table, base, prefix))
            .transpose()?;
        let rules = draft_rules(file.rules, verifier.as_ref())?;
        let facts = Facts::of(&rules, &params)?;
        let config = Config {
            start_height: file.protocol.start_height.unwrap_or(0),
            period_blocks: facts.period,
            allowlisted: file.protocol.allowlist.is_some(),
            params,
        };
        config.check()?;
        let protocol = load_protocol(&file.protocol, &facts, base, prefix).context("[protocol]")?;
        for part in verifier
            .iter()
            .map(|verifier| &verifier.part)
            .chain([&validator])
        {
            ensure!(
                protocol.address().is_none() || part.source.address().is_some(),
                "[protocol] has an `address`, so {} needs one too: it cannot change",
                part.table
            );
        }
        let guardian = (file.guardian)
            .map(|table| {
                GuardianPlan::load(
                    table,
                    protocol.address(),
                    file.protocol.owner.clone(),
                    base,
                    prefix,
                )
            })
            .transpose()
            .context(guardian::TABLE)?;
        check_subscribers(&subscribers, guardian.as_ref())?;
        let employer = Employer {
            address: protocol.address(),
            owner: file.protocol.owner.as_deref(),
            params: &config.params,
            period_blocks: facts.period.get(),
        };
        let payroll = (file.payroll)
            .map(|table| PayrollPlan::load(table, &employer, base, prefix))
            .transpose()
            .context(payroll::TABLE)?;
        Ok(Self {
            key: file.key,
            chain: file.chain,
            migration_admin: file.migration_admin,
            protocol,
            owner: file.protocol.owner,
            allowlist: file.protocol.allowlist,
            start_height: file.protocol.start_height,
            pool: file.protocol.pool.map_or(0, |pool| pool.0),
            config,
            rules,
            game: match &verifier {
                Some(verifier) if verifier.is_under_aws_root() => Game::Simultaneous,
                _ => facts.game,
            },
            validator,
            state: None,
            verifier,
            guardian,
            subscribers,
            payroll,
        })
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
        let all = all_subscribers(&self.subscribers, self.guardian.as_ref());
        let gas_limits = all.into_iter().map(|(_, gas)| gas);
        Demand::new(&self.rules, self.config.params.max_nodes, gas_limits)
            .with_evidence(&self.rules, evidence_bytes)
    }
}

/// What a protocol contract itself makes of its rules.
struct Facts {
    period: NonZeroU64,
    game: Game,
    cw2_name: &'static str,
}

impl Facts {
    fn of(rules: &Rules, params: &Params) -> Result<Self> {
        match rules.clone() {
            Rules::Lockstep(rules) => Self::ask(&Lockstep(rules), params),
            Rules::Sequential(rules) => Self::ask(&Sequential(rules), params),
            Rules::CommitReveal(rules) => Self::ask(&CommitReveal(rules), params),
        }
    }

    fn ask<P: Protocol>(protocol: &P, params: &Params) -> Result<Self> {
        Ok(Self {
            period: protocol.period(params)?,
            game: protocol.game(),
            cw2_name: P::CONTRACT.0,
        })
    }
}

fn load_protocol(
    table: &ProtocolTable,
    facts: &Facts,
    base: &Path,
    prefix: &str,
) -> Result<Source> {
    if let Some(owner) = &table.owner {
        address::check("owner", owner, prefix)?;
    }
    let allowlist = table.allowlist.as_deref().unwrap_or_default();
    ensure!(
        allowlist.len() <= MAX_ALLOWLIST_CHANGE,
        "the allowlist has {} entries; start with {MAX_ALLOWLIST_CHANGE}, and add the rest with \
         `lookout owner allow`",
        allowlist.len()
    );
    for entry in allowlist {
        address::check("allowlist entry", entry, prefix)?;
    }
    let source = Source::load(table.origin(), "lookout", base, prefix)?;
    source.require_contract(facts.cw2_name, "[rules]")?;
    Ok(source)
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

/// Where each comes from, and its gas limit.
fn all_subscribers<'a>(
    listed: &'a [(Part, u64)],
    guardian: Option<&'a GuardianPlan>,
) -> Vec<(&'a Source, u64)> {
    let listed = listed.iter().map(|(part, gas)| (&part.source, *gas));
    (listed.chain(guardian.map(|it| (&it.source, it.gas_limit())))).collect()
}

fn check_subscribers(listed: &[(Part, u64)], guardian: Option<&GuardianPlan>) -> Result<()> {
    let subscribers = all_subscribers(listed, guardian);
    let count = subscribers.len();
    let with = guardian.map_or("", |_| " with the guardian");
    ensure!(
        count <= MAX_SUBSCRIBERS,
        "there are {count} subscribers{with}, and the limit is {MAX_SUBSCRIBERS}"
    );
    let total: u128 = subscribers.iter().map(|(_, gas)| u128::from(*gas)).sum();
    let with = guardian.map(|it| format!(" with the guardian's {}", it.gas_limit()));
    ensure!(
        total <= MAX_SUBSCRIBER_GAS.into(),
        "the subscribers' gas limits add up to {total}{}, and the limit is {MAX_SUBSCRIBER_GAS}",
        with.unwrap_or_default()
    );
    let mut seen = BTreeSet::new();
    for address in (subscribers.iter()).filter_map(|(source, _)| source.address()) {
        ensure!(seen.insert(address), "subscriber {address} is listed twice");
    }
    Ok(())
}
