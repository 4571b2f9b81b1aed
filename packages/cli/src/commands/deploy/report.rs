//! What `deploy` shows before it sends anything, and what it shows after.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::assessment::Basis;
use lookout_api::config::Rules;
use lookout_api::response::Resistance;
use lookout_game::Terms;
use lookout_node::chain::Rpc;
use lookout_node::watch::hazards_of_attested_terms;
use serde::Serialize;

use super::plan::{Part, Plan};
use super::state::StatePlan;
use super::steps::Deployment;
use crate::subscribers::cw2_name;
use crate::table::{Align, Table};
use crate::terms::{self, row};

const PRICE_DEVIATION: &str = "crates.io:lookout-price-deviation";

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
    pub warnings: Vec<String>,
}

impl<'a> Preview<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self> {
        let params = &plan.config.params;
        // As in the `resistance` query, a bounty counts only as far as the pool can pay it.
        let terms = Terms {
            penalty: plan.config.penalty()?,
            bounty: params.bounty.u128().min(plan.pool),
        };
        let price = |nodes| -> Result<Resistance> {
            let cost_of_silence = plan.game.cost_of_silence(terms, nodes)?.into();
            Ok(Resistance {
                nodes,
                cost_of_silence,
            })
        };
        let mut sizes = Vec::from([10, 4, 2, 1].map(|part| params.max_nodes.div_ceil(part)));
        sizes.dedup();
        let basis = Basis::of(plan.game, &plan.rules);
        Ok(Self {
            plan,
            cost_of_silence: price(params.max_nodes)?.cost_of_silence,
            at_most: basis.at_most,
            caveats: basis.caveats,
            rosters: sizes.into_iter().map(price).collect::<Result<_>>()?,
            period_blocks: plan.config.period_blocks.get(),
            min_block_gas: plan.demand().block_gas(),
            state_validator: plan.state.as_ref(),
            warnings: warnings(plan),
        })
    }

    fn write_plan(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (plan, params) = (self.plan, &self.plan.config.params);
        writeln!(f, "A deployment on {}", plan.chain.id)?;
        row(f, "protocol", &plan.protocol)?;
        terms::write(f, params, &plan.rules, self.period_blocks)?;
        row(f, "pool", format_args!("{}{}", plan.pool, params.denom))?;
        match &plan.allowlist {
            Some(allowed) => row(
                f,
                "entry",
                format_args!("by allowlist, of {}", allowed.len()),
            ),
            None => row(f, "entry", "open"),
        }?;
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

fn warnings(plan: &Plan) -> Vec<String> {
    let (bounty, pool) = (plan.config.params.bounty.u128(), plan.pool);
    let short = (pool < bounty).then(|| {
        format!("the pool of {pool} cannot pay the bounty of {bounty}, so only {pool} is counted.")
    });
    let admin = (plan.migration_admin.as_ref()).map(|admin| {
        format!("the migration admin {admin} can replace the code and take every stake.")
    });
    let untrusted = (plan.verifier.as_ref()).filter(|verifier| !verifier.is_under_aws_root());
    let untrusted = untrusted.map(|_| {
        "the file does not show that the verifier has AWS's root, so silence is priced as without \
         enclaves. `lookout status` gives the contract's own figure."
            .into()
    });
    // Without `slash_absent` these need an incident too, and are shown with the chain's own warnings.
    let hazards = match &plan.rules {
        Rules::CommitReveal(rules) if rules.slash_absent => {
            hazards_of_attested_terms(&plan.config.params, &plan.rules)
        }
        _ => Vec::new(),
    };
    let guardian = (plan.guardian.iter()).flat_map(|guardian| guardian.warnings(&plan.rules));
    (short.into_iter().chain(admin).chain(untrusted))
        .chain(hazards)
        .chain(late_slots_warning(plan, None))
        .chain(guardian)
        .chain((plan.state.iter()).flat_map(|state| state.verdict.warnings.clone()))
        .collect()
}

/// Only the chain can tell what a validator is that the file names by its address.
pub fn late_slots_warning(plan: &Plan, rpc: Option<&Rpc>) -> Option<String> {
    let Part { source, msg, .. } = &plan.validator;
    let name_on_chain = || cw2_name(rpc?, source.address()?).ok()?;
    let applies = matches!(plan.rules, Rules::Sequential(_))
        && (source.holds(PRICE_DEVIATION)
            || msg.has("max_deviation_bps")
            || name_on_chain().as_deref() == Some(PRICE_DEVIATION));
    applies.then(|| {
        format!(
            "price-deviation takes no report from before the feed's last update. If the feed is \
             updated more often than once in a round of {} blocks, the later slots can never alert, \
             and silence costs less than is shown here. Use a round that is shorter than the feed's \
             heartbeat, or another protocol.",
            plan.config.period_blocks
        )
    })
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
        let denom = &self.plan.config.params.denom;
        let columns = [("nodes", Align::Right), (denom.as_str(), Align::Right)];
        let cells = |each: &Resistance| [each.nodes.to_string(), each.cost_of_silence.to_string()];
        write!(f, "{}", Table::new(columns, self.rosters.iter().map(cells)))?;
        terms::write_caveats(f, &self.caveats)?;
        (self.warnings.iter()).try_for_each(|warning| writeln!(f, "\nwarning: {warning}"))
    }
}

#[derive(Serialize)]
pub struct Report<'a> {
    #[serde(flatten)]
    deployment: Deployment,
    #[serde(flatten)]
    preview: Preview<'a>,
}

impl<'a> Report<'a> {
    pub fn new(preview: Preview<'a>, deployment: Deployment) -> Self {
        Self {
            deployment,
            preview,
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
        row(
            f,
            "fees",
            format_args!("{}{}", done.fee, chain.gas_price.denom()),
        )?;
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
