//! The `[payroll]` table: its checks, and the steps that make it so.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use cosmwasm_std::{Uint128, coins};
use lookout_api::config::Params;
use lookout_api::response::OwnershipResponse;
use lookout_node::chain::{Msg, Rpc, Sender};
use lookout_node::units::Units;
use lookout_payroll::msg::{ExecuteMsg, InstantiateMsg, QueryMsg};
use lookout_payroll::response::ConfigResponse;
use lookout_toolkit::address;
use lookout_toolkit::payroll::{PAYROLL_NAME as NAME, payrolls_by};
use lookout_toolkit::subscribers::cw2_name;
use lookout_toolkit::terms::{count, row};
use lookout_toolkit::text::printable;
use lookout_verify::facts::{Payroll, PayrollTerms};
use serde::Serialize;

use crate::amounts::Amounts;
use crate::creator::{Creation, Creator};
use crate::file::PayrollTable;
use crate::ownership::is_heir;
use crate::source::Source;

pub const TABLE: &str = "[payroll]";

/// The protocol whose nodes a payroll is to pay.
pub struct Employer<'a> {
    /// `None` if it is yet to be made.
    pub address: Option<&'a str>,
    /// Only ever from the file: whoever owns a protocol on chain may be a stranger to this key.
    pub owner: Option<&'a str>,
    pub params: &'a Params,
    pub period_blocks: u64,
}

/// A `[payroll]` that has passed every check that needs no chain.
pub struct PayrollPlan {
    pub source: Source,
    units: Units,
    /// Only a payroll that exists can do without these two.
    wage: Option<u128>,
    epoch_blocks: Option<u32>,
    /// They go with the instantiation, so no payroll that exists is funded again, and this is 0.
    pub funds: u128,
    owner: Option<String>,
    default_owner: Option<String>,
}

/// A payroll as a deployment left it.
#[derive(Serialize)]
pub struct Hired {
    pub payroll: String,
    pub ownership: OwnershipResponse,
}

impl PayrollPlan {
    pub fn load(
        table: PayrollTable,
        employer: &Employer,
        amounts: &Amounts,
        base: &Path,
    ) -> Result<Self> {
        let prefix = &amounts.chain.prefix;
        let source = Source::load(table.origin(), "lookout-payroll", base, prefix)?;
        source.require_contract(NAME, "this table")?;
        let is_new = source.address().is_none();
        ensure!(
            is_new || employer.address.is_some(),
            "it has an `address`, so [protocol] needs one too: a payroll's protocol cannot change"
        );
        (table.owner.iter()).try_for_each(|owner| address::check("owner", owner, prefix))?;
        let wage = amounts.read("wage", table.wage.as_ref())?;
        let funds = amounts.read("funds", table.funds.as_ref())?;
        let plan = Self {
            source,
            units: amounts.units.clone(),
            wage: table.wage.map(|_| wage),
            epoch_blocks: table.epoch_blocks,
            funds: if is_new { funds } else { 0 },
            owner: table.owner,
            default_owner: employer.owner.map(Into::into),
        };
        if is_new {
            let (wage, epoch_blocks) = plan.terms()?;
            let rounds = employer.params.unbonding_rounds.into();
            let notice_blocks = employer.period_blocks.saturating_mul(rounds);
            lookout_payroll::check_terms(wage, epoch_blocks, notice_blocks)
                .map_err(|error| anyhow!("{error}"))?;
        }
        Ok(plan)
    }

    fn terms(&self) -> Result<(Uint128, u32)> {
        let needs = |key| format!("a new payroll needs `{key}`");
        Ok((
            self.wage.with_context(|| needs("wage"))?.into(),
            self.epoch_blocks.with_context(|| needs("epoch_blocks"))?,
        ))
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        row(f, "payroll", &self.source)?;
        if let Some((wage, blocks)) = self.wage.zip(self.epoch_blocks) {
            let (wage, epoch) = (self.units.show(wage), count(blocks, "block"));
            row(f, "wage", format_args!("{wage} every {epoch}"))?;
        }
        match self.source.address() {
            Some(_) => row(f, "payroll funds", "as they are"),
            None => row(f, "payroll funds", self.units.show(self.funds)),
        }?;
        let owner = self.owner.as_ref().or(self.default_owner.as_ref());
        (owner.iter()).try_for_each(|owner| row(f, "payroll owner", owner))
    }

    pub fn as_fact(&self, admin: Option<&str>) -> Payroll {
        let new_terms = self
            .terms()
            .ok()
            .filter(|_| self.source.address().is_none());
        let terms = new_terms.map(|(wage, epoch_blocks)| PayrollTerms {
            denom: self.units.denom().into(),
            wage: wage.u128(),
            epoch_blocks: epoch_blocks.into(),
            funds: self.funds,
        });
        Payroll::new(self.source.as_fact(admin), terms)
    }

    /// A file that still has the payroll's code would make and fund another each time that it is used.
    pub fn require_first(&self, payer: &Sender, protocol: &str) -> Result<()> {
        if self.source.address().is_some() {
            return Ok(());
        }
        let (rpc, payer) = (payer.rpc(), payer.address());
        match payrolls_by(rpc, payer, protocol)?.first() {
            None => Ok(()),
            Some(made) => bail!(
                "nothing was sent, as {payer} has already made a payroll for this protocol. Put this \
                 line in place of the table's `code` or `code_id`, or pass --force to fund a second \
                 one:\n  {TABLE}: address = \"{}\"",
                printable(made)
            ),
        }
    }

    /// Holds a payroll that exists to the file, while nothing has been spent.
    pub fn check_existing(&self, rpc: &Rpc, payer: &str, protocol: &str) -> Result<()> {
        let Some(address) = self.source.address() else {
            return Ok(());
        };
        let is_one = rpc.is_contract(address)? && cw2_name(rpc, address)?.as_deref() == Some(NAME);
        ensure!(is_one, "{TABLE}: {address} is not a payroll");
        let found: ConfigResponse = rpc.query_contract(address, &QueryMsg::Config {}, None)?;
        let agreements = [
            ("protocol", found.protocol.as_str() == protocol),
            ("wage", self.wage.is_none_or(|it| it == found.wage.u128())),
            (
                "epoch_blocks",
                self.epoch_blocks.is_none_or(|it| it == found.epoch_blocks),
            ),
        ];
        for (name, agrees) in agreements {
            ensure!(
                agrees,
                "the payroll {address} differs from the file in its {name}, which cannot change"
            );
        }
        self.offer(rpc, address, payer).map(drop)
    }

    /// The payer starts as the owner, so that a mistyped one loses nothing.
    pub fn creation(&self, protocol: &str) -> Result<Creation<'_>> {
        // One that exists may have no terms in the file, and is sent no message.
        let (wage, epoch_blocks) = self.terms().unwrap_or_default();
        let msg = InstantiateMsg::new(protocol, wage, epoch_blocks);
        let funds = coins(self.funds, self.units.denom());
        Ok(Creation::new(TABLE, &self.source, &msg)?.with_funds(funds))
    }

    /// What [`Self::deploy`] would still send for a payroll that exists.
    pub fn settings(&self, rpc: &Rpc, payer: &str) -> Result<Vec<Msg>> {
        let offer = (self.source.address()).map(|address| self.offer(rpc, address, payer));
        Ok(Vec::from_iter(offer.transpose()?.flatten()))
    }

    /// The message that offers the payroll at `address` to the file's owner, unless that is done.
    fn offer(&self, rpc: &Rpc, address: &str, payer: &str) -> Result<Option<Msg>> {
        let ownership = ownership(rpc, address)?;
        let is_ours = ownership.owner.as_str() == payer;
        let is_unclaimed = is_ours && ownership.proposed.is_none();
        let default_owner = self.default_owner.as_ref().filter(|_| is_unclaimed);
        let is_missing = |heir: &&String| !is_heir(&ownership, heir);
        let Some(heir) = self.owner.as_ref().or(default_owner).filter(is_missing) else {
            return Ok(None);
        };
        ensure!(
            is_ours,
            "{TABLE} names another `owner`, and only the payroll's owner {} can offer it",
            printable(ownership.owner.as_str())
        );
        let owner = Some(heir.clone());
        let offer = ExecuteMsg::ProposeOwner { owner };
        Ok(Some(Msg::execute(address, &offer, vec![])?))
    }

    pub fn deploy(&self, creator: &mut Creator, protocol: &str) -> Result<Hired> {
        let (payroll, _) = creator.provide(&self.creation(protocol)?)?;
        let (rpc, payer) = (creator.sender.rpc().clone(), creator.sender.address());
        if let Some(offer) = self.offer(&rpc, &payroll, payer)? {
            creator.progress.tell("Offering the payroll to its owner");
            (creator.send(&[offer], |_| Some(()))).context("cannot offer the payroll")?;
        }
        let ownership = ownership(&rpc, &payroll)?;
        Ok(Hired { payroll, ownership })
    }
}

fn ownership(rpc: &Rpc, payroll: &str) -> Result<OwnershipResponse> {
    Ok(rpc.query_contract(payroll, &QueryMsg::Ownership {}, None)?)
}

impl fmt::Display for Hired {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "To be paid, a node puts this line at the top of its config:\n  payroll = \"{}\"",
            self.payroll
        )?;
        self.ownership.proposed.iter().try_for_each(|heir| {
            writeln!(
                f,
                "{} becomes the payroll's owner once it runs `lookout payroll accept`.",
                printable(heir.as_str())
            )
        })
    }
}
