//! What is known of a deployment before anything is sent.

use std::fmt;

use anyhow::{Result, anyhow};
use cosmwasm_std::Uint128;
use lookout_api::assessment::Basis;
use lookout_api::response::Resistance;
use lookout_game::Terms;
use lookout_toolkit::table::{Align, Table};
use lookout_toolkit::terms::{self, row};
use serde::Serialize;

use crate::findings::Findings;
use crate::plan::Plan;
use crate::refusal;
use crate::source::explain_missing;
use crate::state::StatePlan;

/// What a plan would make, what silence would cost, and what speaks against it. It displays and
/// serializes as `lookout deploy --check` prints it.
#[derive(Serialize)]
pub struct Preview<'a> {
    #[serde(skip)]
    pub(crate) plan: &'a Plan,
    #[serde(skip)]
    refusal: Option<String>,
    /// What bribing every node into silence about one incident costs with every seat taken, in base units.
    pub cost_of_silence: Uint128,
    /// Whether it may cost less than that.
    pub at_most: bool,
    /// What that figure rests on, as sentences.
    pub caveats: Vec<String>,
    rosters: Vec<Resistance>,
    period_blocks: u64,
    min_block_gas: u64,
    state_validator: Option<&'a StatePlan>,
    /// What `lookout-verify` would find in it.
    #[serde(flatten)]
    pub findings: Findings,
    /// As sentences: what is amiss in the file itself, and some of the findings again.
    pub warnings: Vec<String>,
}

impl<'a> Preview<'a> {
    /// Prices and judges `plan`. If its chain does not answer, what only that can tell is unchecked.
    ///
    /// # Errors
    ///
    /// If the cost of silence overflows.
    pub fn of(plan: &'a Plan) -> Result<Self> {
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
        let refusal = refusal::judge(plan, &findings).err();
        Ok(Self {
            plan,
            refusal: refusal.map(|error| format!("{error:#}")),
            cost_of_silence: price(params.max_nodes)?.cost_of_silence,
            at_most: basis.at_most,
            caveats: basis.caveats,
            rosters: sizes.into_iter().map(price).collect::<Result<_>>()?,
            period_blocks: plan.config.period_blocks.get(),
            min_block_gas: plan.demand().block_gas(),
            state_validator: plan.state.as_ref(),
            warnings: findings
                .warnings(!plan.options.is_only_a_check())
                .chain(own_warnings(plan))
                .collect(),
            findings,
        })
    }

    /// Whether the plan may be deployed, as far as that can be told without a payer.
    ///
    /// # Errors
    ///
    /// For what cannot work, and unless it is forced, for what cannot have been meant.
    pub fn verdict(&self) -> Result<()> {
        (self.refusal.as_ref()).map_or(Ok(()), |refusal| Err(anyhow!("{refusal}")))
    }

    /// Whether a Wasm file is missing that its purpose cannot do without. The verdict is then an error.
    pub fn lacks_code(&self) -> bool {
        !refusal::lacking_files(self.plan).is_empty()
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
