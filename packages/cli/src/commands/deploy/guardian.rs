//! The `[guardian]` table: its checks, and the steps that make it so.

use std::fmt;
use std::num::NonZeroU64;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lookout_api::config::Rules;
use lookout_guardian::msg::{Action, InstantiateMsg};
use lookout_guardian::response::ConfigResponse;
use lookout_node::chain::Rpc;

use super::creator::{Creation, Creator};
use super::file::GuardianTable;
use super::source::Source;
use crate::address;
use crate::guardian::check::{Sandbox, targets_exist};
use crate::guardian::{Guardian, Review, Setup, encode_all};
use crate::subscribers::{GUARDIAN_NAME, Kind};
use crate::template::{OWNER, PROTOCOL};
use crate::terms::row;

pub const TABLE: &str = "[guardian]";

/// A `[guardian]` that has passed every check that needs no chain.
pub struct GuardianPlan {
    pub source: Source,
    table: GuardianTable,
    /// Only ever from the file: whoever owns a protocol on chain may be a stranger to this key.
    default_owner: Option<String>,
    prefix: String,
    /// The protocol's address, or a stand-in for one that is yet to be made.
    protocol: String,
    /// Before any rehearsal; `None` for an existing guardian whose actions the file leaves out.
    draft: Option<ConfigResponse>,
}

impl GuardianPlan {
    /// `protocol` is the protocol's address, if it exists, and `default_owner` the file's owner of it.
    pub fn load(
        table: GuardianTable,
        protocol: Option<&str>,
        default_owner: Option<String>,
        base: &Path,
        prefix: &str,
    ) -> Result<Self> {
        let source = Source::load(table.origin(), "lookout-guardian", base, prefix)?;
        source.require_contract(GUARDIAN_NAME, "this table")?;
        ensure!(
            source.address().is_none() || protocol.is_some(),
            "it has an `address`, so [protocol] needs one too: a guardian's protocol cannot change"
        );
        if let Some(owner) = &table.owner {
            address::check("owner", owner, prefix)?;
        }
        let sandbox = Sandbox::new(prefix);
        let mut plan = Self {
            source,
            table,
            prefix: prefix.into(),
            protocol: protocol.map_or_else(|| sandbox.stand_in(PROTOCOL), Into::into),
            default_owner,
            draft: None,
        };
        if plan.table.actions.is_some() || plan.source.address().is_none() {
            let msg = plan.message(&plan.protocol, &sandbox.stand_in(OWNER))?;
            plan.draft = Some(sandbox.instantiate(msg)?);
        }
        Ok(plan)
    }

    /// The deployer starts as the owner, since only the owner can set gas limits.
    fn message(&self, protocol: &str, protocol_owner: &str) -> Result<InstantiateMsg> {
        let (table, known) = (&self.table, [(PROTOCOL, protocol), (OWNER, protocol_owner)]);
        let actions = table.actions.as_deref().unwrap_or_default();
        let mut msg = InstantiateMsg::new(protocol, encode_all(actions, &known, &self.prefix)?);
        msg.grace_blocks = table.grace_blocks;
        msg.cooldown_blocks = table.cooldown_blocks;
        msg.retry_blocks = table.retry_blocks;
        msg.proves_past = table.proves_past.unwrap_or(false);
        Ok(msg)
    }

    /// Its limit as a subscriber, as far as the file shows it.
    pub fn gas_limit(&self) -> u64 {
        let need = self.draft.as_ref().map(|draft| draft.gas_limit);
        self.fixed_gas_limit().or(need).unwrap_or(0)
    }

    fn fixed_gas_limit(&self) -> Option<u64> {
        self.table.gas_limit.map(NonZeroU64::get)
    }

    pub fn warnings(&self, rules: &Rules) -> Vec<String> {
        let Some(draft) = &self.draft else {
            return vec![];
        };
        let (limit, need) = (self.gas_limit(), draft.gas_limit);
        let short = (limit < need).then(|| {
            format!(
                "the guardian's gas_limit of {limit} is below the {need} that its actions may take, \
                 so one of them can block the others in a notice."
            )
        });
        let is_deaf = !draft.actions.iter().any(|action| action.on_fail_safe);
        let deaf = (is_deaf && matches!(rules, Rules::CommitReveal(_))).then(|| {
            "no action of the guardian has `on_fail_safe = true`, so it does nothing when nodes \
             withhold their reveals. The cost of silence in attested mode holds only for subscribers \
             that act on the fail-safe."
                .into()
        });
        let grace = (draft.grace_blocks > 0).then(|| {
            format!(
                "the guardian takes a report only if its evidence is still good {} blocks after the \
                 onset. price-deviation's lapses at the feed's next update and after \
                 max_report_age_seconds, so a longer grace turns reports off, and it cannot change.",
                draft.grace_blocks
            )
        });
        short.into_iter().chain(deaf).chain(grace).collect()
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.gas_limit() {
            0 => row(f, "guardian", &self.source),
            gas => row(f, "guardian", format_args!("{}, {gas} gas", self.source)),
        }?;
        for action in self.draft.iter().flat_map(|draft| &draft.actions) {
            row(f, "action", &action.name)?;
        }
        let owner = self.table.owner.as_ref().or(self.default_owner.as_ref());
        (owner.iter()).try_for_each(|owner| row(f, "guardian owner", owner))
    }

    /// Finds what would stop it halfway, while nothing has been spent.
    pub fn check_chain(&self, rpc: &Rpc, payer: &str, protocol_owner: &str) -> Result<()> {
        let msg = self.message(&self.protocol, protocol_owner)?;
        targets_exist(rpc, &msg.actions)?;
        let Some(address) = self.source.address() else {
            return Ok(());
        };
        Kind::Guardian.require(rpc, address).context(TABLE)?;
        let guardian = Guardian::open(rpc, address)?;
        self.check_existing(&guardian, &msg)?;
        let ownership = guardian.ownership()?;
        let mut heirs = ownership.proposed.iter().chain([&ownership.owner]);
        match &self.table.owner {
            Some(owner) if !heirs.any(|heir| heir.as_str() == owner) => guardian
                .require_owner(payer)
                .context("[guardian] names another `owner`"),
            _ => Ok(()),
        }
    }

    fn check_existing(&self, guardian: &Guardian, msg: &InstantiateMsg) -> Result<()> {
        let (address, found) = (&guardian.address, &guardian.config);
        let agrees = |wanted: Option<u32>, found| wanted.is_none_or(|wanted| wanted == found);
        let agreements = [
            ("protocol", found.protocol.as_str() == msg.protocol),
            ("grace_blocks", agrees(msg.grace_blocks, found.grace_blocks)),
            (
                "cooldown_blocks",
                agrees(msg.cooldown_blocks, found.cooldown_blocks),
            ),
            ("retry_blocks", agrees(msg.retry_blocks, found.retry_blocks)),
            ("proves_past", found.proves_past || !msg.proves_past),
        ];
        for (name, agrees) in agreements {
            ensure!(
                agrees,
                "the guardian {address} differs from the file in its {name}, which cannot change"
            );
        }
        ensure!(
            self.draft.is_none() || are_alike(&msg.actions, &found.actions),
            "the guardian {address} has other actions than the file; change them with `lookout \
             guardian set-actions`"
        );
        Ok(())
    }

    /// Subscribing comes last, so a guardian that is subscribed has been set up.
    pub fn deploy(
        &self,
        creator: &mut Creator,
        protocol: &str,
        protocol_owner: &str,
    ) -> Result<Review> {
        let msg = self.message(protocol, protocol_owner)?;
        let (address, _) = creator.provide(&Creation::new(TABLE, &self.source, &msg)?)?;
        let guardian = Guardian::open(creator.sender.rpc(), &address)?;
        let is_ours = guardian.ownership()?.owner.as_str() == creator.sender.address();
        let is_unfinished = is_ours && guardian.subscriber_gas_limit()?.is_none();

        let mut setup = Setup::new(guardian, &mut creator.sender, &self.prefix);
        setup.rehearse_if_possible();
        if is_unfinished && self.draft.is_some() {
            setup.set_gas(&msg.actions)?;
        }
        let default_owner = self.default_owner.as_ref().filter(|_| is_unfinished);
        if let Some(heir) = self.table.owner.as_ref().or(default_owner) {
            setup.offer_to(heir)?;
        }
        setup.subscribe(self.fixed_gas_limit())?;
        let review = setup.review()?;
        creator.receipts.append(&mut setup.receipts);
        Ok(review)
    }
}

/// What the file leaves open may have been set from a rehearsal.
fn are_alike(wanted: &[Action], found: &[Action]) -> bool {
    let is_alike = |(wanted, found): (&Action, &Action)| {
        let mut wanted = wanted.clone();
        wanted.gas_limit = wanted.gas_limit.or(found.gas_limit);
        wanted.spare_depth = wanted.spare_depth.max(found.spare_depth);
        wanted == *found
    };
    wanted.len() == found.len() && wanted.iter().zip(found).all(is_alike)
}
