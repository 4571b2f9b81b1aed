//! What `deploy` shows before it sends anything, and what it shows after.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::assessment::Basis;
use lookout_api::response::Resistance;
use lookout_game::Terms;
use lookout_node::units::Units;
use serde::Serialize;

use super::findings::Findings;
use super::plan::Plan;
use super::source::explain_missing;
use super::state::StatePlan;
use super::steps::Deployment;
use crate::table::{Align, Table};
use crate::terms::{self, row};

#[derive(Serialize)]
pub struct Preview<'a> {
    #[serde(skip)]
    plan: &'a Plan,
    /// With every seat taken.
    cost_of_silence: Uint128,
    at_most: bool,
    caveats: Vec<String>,
    rosters: Vec<Resistance>,
    period_blocks: u64,
    min_block_gas: u64,
    state_validator: Option<&'a StatePlan>,
    #[serde(flatten)]
    pub findings: Findings,
    warnings: Vec<String>,
}

impl<'a> Preview<'a> {
    pub fn new(plan: &'a Plan, is_deploying: bool) -> Result<Self> {
        let params = &plan.config.params;
        // As in the `resistance` query, a bounty counts only as far as the pool can pay it.
        let terms = Terms {
            penalty: plan.config.penalty()?,
            bounty: params.bounty.u128().min(plan.pool),
        };
        let price = |nodes| -> Result<Resistance> {
            let cost_of_silence = plan.game().cost_of_silence(terms, nodes)?.into();
            Ok(Resistance {
                nodes,
                cost_of_silence,
            })
        };
        let mut sizes = Vec::from([10, 4, 2, 1].map(|part| params.max_nodes.div_ceil(part)));
        sizes.dedup();
        let basis = Basis::of(plan.game(), &plan.rules);
        let findings = Findings::of(plan);
        Ok(Self {
            plan,
            cost_of_silence: price(params.max_nodes)?.cost_of_silence,
            at_most: basis.at_most,
            caveats: basis.caveats,
            rosters: sizes.into_iter().map(price).collect::<Result<_>>()?,
            period_blocks: plan.config.period_blocks.get(),
            min_block_gas: plan.demand().block_gas(),
            state_validator: plan.state.as_ref(),
            warnings: findings
                .warnings(is_deploying)
                .chain(own_warnings(plan))
                .collect(),
            findings,
        })
    }

    fn write_plan(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (plan, params) = (self.plan, &self.plan.config.params);
        writeln!(f, "A deployment on {}", plan.chain.id)?;
        row(f, "protocol", &plan.protocol)?;
        terms::write_in(f, params, &plan.rules, self.period_blocks, &plan.units)?;
        row(f, "pool", plan.units.show(plan.pool))?;
        let entry = match plan.allowlist.as_ref().map(Vec::len) {
            Some(0) => "by allowlist; `lookout owner allow` admits the nodes".into(),
            Some(allowed) => format!("by allowlist, of {allowed}"),
            None => "open".into(),
        };
        row(f, "entry", entry)?;
        (plan.start_height.iter()).try_for_each(|height| row(f, "start height", height))?;
        row(f, "validator", &plan.validator.source)?;
        (plan.state.iter()).try_for_each(|state| state.write_terms(f))?;
        (plan.verifier.iter()).try_for_each(|each| row(f, "verifier", &each.part.source))?;
        (plan.guardian.iter()).try_for_each(|guardian| guardian.write(f))?;
        for (part, gas_limit) in &plan.subscribers {
            row(
                f,
                "subscriber",
                format_args!("{}, {gas_limit} gas", part.source),
            )?;
        }
        (plan.payroll.iter()).try_for_each(|payroll| payroll.write(f))?;
        row(
            f,
            "owner",
            plan.owner.as_deref().unwrap_or("the deploying key"),
        )?;
        row(
            f,
            "migration admin",
            plan.migration_admin.as_deref().unwrap_or("none"),
        )?;
        let gas = self.min_block_gas;
        row(
            f,
            "block gas",
            format_args!("about {gas} is needed for every node to fit"),
        )
    }
}

/// Those that are about the file, so that `lookout verify` has no finding for them.
fn own_warnings(plan: &Plan) -> Vec<String> {
    let missing = Some(plan.missing_files()).filter(|paths| !paths.is_empty());
    let grace = plan.guardian.as_ref().and_then(|it| it.grace_warning());
    let state = plan.state.iter().flat_map(|it| it.verdict.warnings.clone());
    let missing = missing.map(|paths| explain_missing(&paths));
    (plan.overruled.iter().cloned())
        .chain(grace)
        .chain(state)
        .chain(missing)
        .collect()
}

impl fmt::Display for Preview<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_plan(f)?;
        (self.plan.state.iter()).try_for_each(|state| write!(f, "\n{}", state.block))?;
        let bound = if self.at_most { "at most" } else { "at least" };
        writeln!(
            f,
            "\nBribing every node into silence about one incident costs {bound}"
        )?;
        let columns = [("nodes", Align::Right), ("cost", Align::Right)];
        let show = |each: &Resistance| self.plan.units.show(each.cost_of_silence);
        let cells = |each: &Resistance| [each.nodes.to_string(), show(each)];
        write!(f, "{}", Table::new(columns, self.rosters.iter().map(cells)))?;
        terms::write_caveats(f, &self.caveats)?;
        self.findings.fmt(f)?;
        (own_warnings(self.plan).iter()).try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}

#[derive(Serialize)]
pub struct Report<'a> {
    #[serde(flatten)]
    deployment: Deployment,
    #[serde(flatten)]
    preview: Preview<'a>,
    #[serde(skip)]
    fee_units: Units,
}

impl<'a> Report<'a> {
    pub fn new(preview: Preview<'a>, deployment: Deployment, fee_units: Units) -> Self {
        Self {
            deployment,
            preview,
            fee_units,
        }
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (done, chain) = (&self.deployment, &self.preview.plan.chain);
        writeln!(f, "Deployed on {}", chain.id)?;
        row(f, "contract", &done.contract)?;
        (done.code_id.iter()).try_for_each(|code_id| row(f, "code id", code_id))?;
        row(f, "validator", &done.validator)?;
        if let Some(attested) = &done.attested {
            let (height, hash) = (attested.checkpoint.height, &attested.checkpoint.hash);
            row(f, "verifier", &attested.verifier)?;
            row(f, "checkpoint", format_args!("block {height}, {hash}"))?;
        }
        (done.guardian.iter()).try_for_each(|address| row(f, "guardian", address))?;
        (done.subscribers.iter()).try_for_each(|address| row(f, "subscriber", address))?;
        (done.payroll.iter()).try_for_each(|address| row(f, "payroll", address))?;
        row(f, "start height", done.start_height)?;
        row(f, "owner", &done.ownership.owner)?;
        row(f, "fees", self.fee_units.show(done.fee))?;
        match &done.ownership.proposed {
            Some(heir) => writeln!(
                f,
                "{heir} becomes the owner once it runs `lookout owner accept`."
            ),
            None => Ok(()),
        }?;
        (done.hired.iter()).try_for_each(|hired| write!(f, "\n{hired}"))?;
        (done.guardian_review.iter()).try_for_each(|review| write!(f, "\n{review}"))
    }
}
