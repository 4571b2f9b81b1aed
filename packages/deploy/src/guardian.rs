//! The `[guardian]` table: its checks, and the steps that make it so.

use std::fmt;
use std::num::NonZeroU64;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use lookout_guardian::msg::{Action, ExecuteMsg, InstantiateMsg};
use lookout_guardian::response::ConfigResponse;
use lookout_node::chain::{Msg, Rpc};
use lookout_toolkit::address;
use lookout_toolkit::guardian::check::{Sandbox, targets_exist};
use lookout_toolkit::guardian::{Guardian, Review, Setup, encode_all};
use lookout_toolkit::subscribers::{GUARDIAN_NAME, Kind};
use lookout_toolkit::template::{OWNER, PROTOCOL};
use lookout_toolkit::terms::row;
use lookout_verify::facts::{GuardianFacts, Subscriber, SubscriberKind};

use crate::creator::{Creation, Creator};
use crate::file::GuardianTable;
use crate::ownership::is_heir;
use crate::source::Source;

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

    pub fn grace_warning(&self) -> Option<String> {
        let blocks = self.draft.as_ref()?.grace_blocks;
        (blocks > 0).then(|| {
            format!(
                "the guardian takes a report only if its evidence is still good {blocks} blocks after \
                 the onset. price-deviation's lapses at the feed's next update and after \
                 max_report_age_seconds, so a longer grace turns reports off, and it cannot change."
            )
        })
    }

    /// `None` for one that exists, if the file does not show its limit.
    pub fn as_fact(&self, admin: Option<&str>) -> Option<Subscriber> {
        let gas_limit = Some(self.gas_limit()).filter(|limit| *limit > 0)?;
        let kind = SubscriberKind::Guardian(self.draft.clone().map(GuardianFacts::new));
        Some(Subscriber::new(self.source.as_fact(admin), gas_limit, kind))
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
        match &self.table.owner {
            Some(owner) if !is_heir(&ownership, owner) => guardian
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

    pub fn creation(&self, protocol: &str, protocol_owner: &str) -> Result<Creation<'_>> {
        Creation::new(
            TABLE,
            &self.source,
            &self.message(protocol, protocol_owner)?,
        )
    }

    /// What [`Self::deploy`] would still send for a guardian that exists, short of measured gas
    /// limits: a rehearsal cannot measure them before the guardian has its roles.
    pub fn settings(&self, rpc: &Rpc, payer: &str) -> Result<Vec<Msg>> {
        let Some(address) = self.source.address() else {
            return Ok(vec![]);
        };
        let guardian = Guardian::open(rpc, address)?;
        let (ownership, limit) = (guardian.ownership()?, guardian.subscriber_gas_limit()?);
        let is_unfinished = ownership.owner.as_str() == payer && limit.is_none();
        let mut msgs = vec![];
        if let Some(heir) = self
            .heir(is_unfinished)
            .filter(|it| !is_heir(&ownership, it))
        {
            let owner = Some(heir.clone());
            msgs.push(guardian.message(&ExecuteMsg::ProposeOwner { owner }, vec![])?);
        }
        let gas_limit = self.fixed_gas_limit().unwrap_or(guardian.config.gas_limit);
        if limit != Some(gas_limit) {
            let address = address.into();
            let add = lookout_api::ExecuteMsg::AddSubscriber { address, gas_limit };
            msgs.push(Msg::execute(&guardian.protocol.address, &add, vec![])?);
        }
        Ok(msgs)
    }

    fn heir(&self, is_unfinished: bool) -> Option<&String> {
        let default_owner = self.default_owner.as_ref().filter(|_| is_unfinished);
        self.table.owner.as_ref().or(default_owner)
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

        let mut setup = Setup::new(
            guardian,
            &mut creator.sender,
            &self.prefix,
            creator.progress,
        );
        setup.rehearse_if_possible();
        if is_unfinished && self.draft.is_some() {
            setup.set_gas(&msg.actions)?;
        }
        if let Some(heir) = self.heir(is_unfinished) {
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
