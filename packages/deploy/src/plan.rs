//! A deploy file that has passed every check that needs no key. Only conditions need a chain for that.

use std::collections::BTreeSet;
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lookout_api::config::{Params, Rules};
use lookout_game::Game;
use lookout_ledger::Config;
use lookout_node::capacity::Demand;
use lookout_node::chain::{Rpc, Sender};
use lookout_node::config::{ChainConfig, Document, KeySource, WatchedChain};
use lookout_node::key::Key;
use lookout_node::units::Units;
use lookout_toolkit::text::printable;
use lookout_toolkit::{Progress, address, conditions};

use crate::amounts::Amounts;
use crate::bundled::Table;
use crate::file::{DeployFile, NO_RULES, folder_of};
use crate::guardian::{self, GuardianPlan};
use crate::options::Options;
use crate::part::Part;
use crate::parts::{load_parts, require_fixed};
use crate::payroll::{self, Employer, PayrollPlan};
use crate::protocol::{self, Nature};
use crate::source::Source;
use crate::state::{Draft, Outline, StatePlan};
use crate::subscriptions;
use crate::verifier::{Verifier, draft_rules};

const NO_MEASUREMENTS: &str =
    "[verifier] has no `measurements` yet, so its `msg` is not checked; deploying needs them";

/// A deploy file that has been read, and has passed the checks of its own terms. A
/// [`Preview`](crate::Preview) judges it as a whole.
pub struct Plan {
    pub(crate) path: PathBuf,
    pub(crate) options: Options,
    pub(crate) chain: ChainConfig,
    /// Or why the chain does not answer.
    pub(crate) rpc: Result<Rpc, String>,
    pub(crate) watched_chain: Option<WatchedChain>,
    pub(crate) key: Option<KeySource>,
    pub(crate) migration_admin: Option<String>,
    pub(crate) protocol: Source,
    pub(crate) owner: Option<String>,
    pub(crate) allowlist: Option<Vec<String>>,
    pub(crate) start_height: Option<u64>,
    /// Of the stakes' denomination.
    pub(crate) units: Units,
    pub(crate) pool: u128,
    /// Its `params.validator` is empty, as the validator may not exist yet.
    pub(crate) config: Config,
    /// In attested mode its verifier and checkpoint are stand-ins, for the same reason.
    pub(crate) rules: Rules,
    pub(crate) nature: Nature,
    pub(crate) validator: Part,
    /// If the validator is a state validator.
    pub(crate) state: Option<StatePlan>,
    pub(crate) verifier: Option<Verifier>,
    pub(crate) guardian: Option<GuardianPlan>,
    pub(crate) subscribers: Vec<(Part, u64)>,
    pub(crate) payroll: Option<PayrollPlan>,
    /// What bundled contracts would refuse in their messages, in a deployment that is forced.
    pub(crate) overruled: Vec<String>,
}

impl Plan {
    /// Reads the file and the Wasm that it names. It needs no key, and only conditions need their chain
    /// to answer.
    ///
    /// # Errors
    ///
    /// For the first thing in the file that is malformed, or that a contract would refuse.
    pub fn load(path: impl AsRef<Path>, options: Options, progress: &dyn Progress) -> Result<Self> {
        let path = path.as_ref();
        let document = Document::load(path)?;
        let mut file = DeployFile::read(&document, path)?;
        let compiled = file
            .conditions
            .map(|_| conditions::compile(&document, path));
        let base = folder_of(path);
        let name = || path.display().to_string();
        file.chain.resolve_paths(base);
        let draft = Draft::load(&file, compiled.transpose()?, base).with_context(name)?;
        let mut plan = Self::check(file, (path, options), progress).with_context(name)?;
        plan.vet_messages(&document)?;
        if let Some(draft) = draft {
            let state =
                StatePlan::new(&plan.outline(), &draft, options.is_forced).with_context(name)?;
            plan.config.params.max_evidence_bytes = state.room.max_evidence_bytes;
            plan.state = Some(state);
            plan.watched_chain = draft.watched_chain;
        }
        if options.is_only_a_check() && (plan.verifier.iter()).any(Verifier::lacks_measurements) {
            progress.warn(NO_MEASUREMENTS);
        }
        Ok(plan)
    }

    /// The file's `[chain]`.
    pub fn chain(&self) -> &ChainConfig {
        &self.chain
    }

    /// Where the file's `[key]` says that the payer's key is.
    pub fn key(&self) -> Option<&KeySource> {
        self.key.as_ref()
    }

    /// Whom the file makes the protocol's owner. Without one it is the payer.
    pub fn owner(&self) -> Option<&str> {
        self.owner.as_deref()
    }

    /// The payer that the file's `[key]` names.
    ///
    /// # Errors
    ///
    /// If the file names no key, or it cannot be read.
    pub fn payer(&self) -> Result<Sender> {
        let source = (self.key()).context("no key is named; set `file` or `env` under [key]")?;
        let key = Key::load(source, &self.chain.derivation_path)?;
        Ok(Sender::new(Rpc::new(&self.chain), key, &self.chain)?)
    }

    fn check(
        mut file: DeployFile,
        (path, options): (&Path, Options),
        progress: &dyn Progress,
    ) -> Result<Self> {
        let base = folder_of(path);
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
            progress,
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
            path: path.into(),
            options,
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
    fn vet_messages(&mut self, document: &Document) -> Result<()> {
        let (file, options) = ((document, self.path.as_path()), self.options);
        let is_due = |it: &&mut Verifier| !(options.is_only_a_check() && it.lacks_measurements());
        let verifier = self.verifier.iter_mut().filter(is_due);
        let verifier = verifier.map(|it| (&mut it.part, Some(Table::Verifier)));
        let subscribers = self.subscribers.iter_mut().map(|(part, _)| (part, None));
        let validator = (&mut self.validator, Some(Table::Validator));
        for (part, table) in iter::once(validator).chain(verifier).chain(subscribers) {
            self.rpc.iter().for_each(|rpc| part.recognise(rpc));
            if let Err(error) = part.vet(file, table, &self.chain.prefix) {
                ensure!(
                    options.is_forced,
                    "{error:#}\nOnly for a fork that takes such a message, pass --force."
                );
                self.overruled.push(format!("{error:#}"));
                part.bundled = None;
            }
        }
        Ok(())
    }

    fn parts(&self) -> impl Iterator<Item = &Part> {
        let verifier = self.verifier.iter().map(|it| &it.part);
        let subscribers = self.subscribers.iter().map(|(part, _)| part);
        iter::once(&self.validator)
            .chain(verifier)
            .chain(subscribers)
    }

    /// Each table that names a contract.
    pub(crate) fn sources(&self) -> Vec<(&str, &Source)> {
        let mut sources = Vec::from_iter(self.parts().map(|it| (it.table.as_str(), &it.source)));
        sources.push((protocol::TABLE, &self.protocol));
        sources.extend(self.guardian.iter().map(|it| (guardian::TABLE, &it.source)));
        sources.extend(self.payroll.iter().map(|it| (payroll::TABLE, &it.source)));
        sources
    }

    pub(crate) fn missing_files(&self) -> Vec<&Path> {
        let sources = self.sources().into_iter();
        let paths = BTreeSet::from_iter(sources.filter_map(|(_, it)| it.missing_file()));
        paths.into_iter().collect()
    }

    /// Enclaves count only under AWS's root.
    pub(crate) fn game(&self) -> Game {
        match &self.verifier {
            Some(verifier) if verifier.is_under_aws_root() => Game::Simultaneous,
            _ => self.nature.game,
        }
    }

    pub(crate) fn params(&self, validator: &str) -> Params {
        Params {
            validator: validator.into(),
            ..self.config.params.clone()
        }
    }

    pub(crate) fn demand(&self) -> Demand {
        let state = self.state.as_ref();
        (self.outline()).demand(state.map_or(0, |state| state.room.needed_evidence_bytes))
    }

    fn outline(&self) -> Outline<'_> {
        let subscribers = subscriptions::all(&self.subscribers, self.guardian.as_ref());
        Outline {
            chain: &self.chain,
            validator: self.validator.source.address(),
            protocol: self.protocol.address(),
            config: &self.config,
            rules: &self.rules,
            gas_limits: subscribers.into_iter().map(|(_, gas)| gas).collect(),
        }
    }
}

fn reach(chain: &ChainConfig) -> Result<Rpc, String> {
    let rpc = Rpc::new(chain);
    (rpc.height().map(|_| rpc)).map_err(|error| printable(&error.to_string()))
}
