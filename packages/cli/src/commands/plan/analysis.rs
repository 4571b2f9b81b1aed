//! Everything that follows from one n, λ and c.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_api::assessment::Basis;
use lookout_game::bribery::{Thresholds, cost_of_delay};
use lookout_game::equilibrium::Equilibrium;
use lookout_game::resistance::upper_bound;
use lookout_game::{Overflow, Terms};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use lookout_toolkit::terms::count;
use serde::Serialize;

use super::args::Args;
use super::economics::Economics;
use crate::protocols::{self, Name};

/// Without `--bribe` or `--delay`, their ranges are shown in this many steps.
const STEPS: u32 = 4;

#[derive(Serialize)]
pub struct Analysis {
    nodes: u32,
    penalty: Uint128,
    bounty: Uint128,
    gain: Option<Uint128>,
    resistance: BTreeMap<Name, Uint128>,
    upper_bound: Uint128,
    protocols: BTreeMap<Name, Traits>,
    alerting_dominates_up_to: Uint128,
    silence_dominates_from: Uint128,
    conditional: Conditional,
    /// For `--bribe`.
    #[serde(flatten)]
    offer: Option<Offer>,
    equilibria: Vec<Offer>,
    delays: Vec<Delay>,
    economics: Economics,
}

#[derive(Serialize)]
struct Traits {
    at_most: bool,
    caveats: Vec<String>,
    /// From a round's opening to an honest node's alert, with the shortest windows and from the last slot.
    latency_blocks: u32,
    quiet_transactions: u32,
    /// With every node honest, and without settling and claiming.
    alerted_transactions: u32,
    /// `None` without a gain, or where only an upper bound is known and the gain is below it.
    bribery_profitable: Option<bool>,
}

#[derive(Serialize)]
struct Conditional {
    alerting_dominates_below: Uint128,
    cost_of_silence: Uint128,
}

#[derive(Clone, Serialize)]
struct Offer {
    bribe: Uint128,
    silence_probability: f64,
    suppression_probability: f64,
    expected_outlay: String,
    expected_profit: Option<String>,
}

#[derive(Serialize)]
struct Delay {
    slots: u32,
    cost: Uint128,
}

impl Analysis {
    pub fn new(nodes: u32, terms: Terms, args: &Args) -> Result<Self> {
        let price = |name: Name| Ok((name, name.game().cost_of_silence(terms, nodes)?.into()));
        let resistance: BTreeMap<Name, Uint128> =
            Name::ALL.into_iter().map(price).collect::<Result<_>>()?;
        let traits = |name| {
            (
                name,
                Traits::new(
                    name,
                    nodes,
                    args.gain.map(|gain| gain > resistance[&name].u128()),
                ),
            )
        };
        let thresholds = Thresholds::new(terms, nodes)?;
        let (low, high) = (
            thresholds.alerting_dominates_up_to,
            thresholds.silence_dominates_from,
        );
        let offer = |bribe| Offer::new(terms, nodes, bribe, args.gain);
        let delay = |slots| {
            Ok(Delay {
                slots,
                cost: cost_of_delay(terms, nodes, slots)?.into(),
            })
        };
        let delays = steps(1, nodes.into())
            .into_iter()
            .filter_map(|slots| slots.try_into().ok());
        let delays = args
            .delay
            .map_or_else(|| delays.collect(), |slots| vec![slots]);
        Ok(Self {
            nodes,
            penalty: terms.penalty.get().into(),
            bounty: terms.bounty.into(),
            gain: args.gain.map(Into::into),
            upper_bound: upper_bound(terms, nodes)?.into(),
            protocols: Name::ALL.map(traits).into(),
            alerting_dominates_up_to: low.into(),
            silence_dominates_from: high.into(),
            conditional: Conditional {
                alerting_dominates_below: high.into(),
                cost_of_silence: resistance[&Name::Lockstep],
            },
            offer: args.bribe.map(offer).transpose()?,
            equilibria: steps(low, high)
                .into_iter()
                .map(offer)
                .collect::<Result<_, _>>()?,
            delays: delays.into_iter().map(delay).collect::<Result<_>>()?,
            economics: Economics::new(nodes, terms, &args.assumptions)?,
            resistance,
        })
    }

    fn write_protocols(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.protocols.iter().map(|(&name, traits)| {
            let verdict = match (self.gain, traits.bribery_profitable) {
                (None, _) => "",
                (_, Some(true)) => "bribery pays",
                (_, Some(false)) => "bribery does not pay",
                (_, None) => "a cheaper attack may pay",
            };
            [
                name.as_str().into(),
                bounded(name, self.resistance[&name]),
                count(traits.latency_blocks, "block"),
                format!(
                    "{} / {}",
                    traits.quiet_transactions, traits.alerted_transactions
                ),
                verdict.into(),
            ]
        });
        let columns = [
            ("protocol", Left),
            ("cost of silence", Right),
            ("latency", Right),
            ("transactions, quiet / alerted", Right),
            ("", Left),
        ];
        writeln!(f, "{}", Table::new(columns, rows))?;
        writeln!(
            f,
            "  No protocol with these terms can cost more than {}.",
            self.upper_bound
        )
    }

    fn write_bribes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (low, high) = (self.alerting_dominates_up_to, self.silence_dominates_from);
        writeln!(f, "\nA bribe to each node of lockstep or tee\n")?;
        writeln!(
            f,
            "  Alerting dominates up to {low}, and silence from {high}. Nodes mix for any bribe in between.\n"
        )?;
        let offers = self
            .offer
            .as_ref()
            .map_or(self.equilibria.as_slice(), std::slice::from_ref);
        let rows = offers.iter().map(|offer| {
            [
                offer.bribe.to_string(),
                format!("{:.4}", offer.silence_probability),
                format!("{:.4}", offer.suppression_probability),
                offer.expected_outlay.clone(),
                offer.expected_profit.clone().unwrap_or_default(),
            ]
        });
        let profit = if self.gain.is_some() {
            "expected profit"
        } else {
            ""
        };
        let columns = [
            "bribe",
            "P(one silent)",
            "P(all silent)",
            "expected outlay",
            profit,
        ];
        writeln!(
            f,
            "{}",
            Table::new(columns.map(|title| (title, Right)), rows)
        )?;
        writeln!(
            f,
            "  If bribes are paid only on success, alerting dominates below {high}, and silence still costs {}.",
            self.conditional.cost_of_silence
        )
    }
}

impl Traits {
    fn new(name: Name, nodes: u32, bribery_profitable: Option<bool>) -> Self {
        let (latency_blocks, quiet_transactions, alerted_transactions) = match name {
            Name::Lockstep | Name::Burned => (1, 0, nodes),
            Name::Sequential => (nodes, 0, 1),
            Name::CommitReveal => (2, 2 * nodes, 2 * nodes),
            // The enclave must see the block after the commit before it opens.
            Name::Tee => (3, 2 * nodes, 2 * nodes),
        };
        let Basis {
            at_most, caveats, ..
        } = name.basis();
        Self {
            at_most,
            caveats,
            latency_blocks,
            quiet_transactions,
            alerted_transactions,
            bribery_profitable: bribery_profitable.filter(|&pays| pays || !at_most),
        }
    }
}

impl Offer {
    fn new(terms: Terms, nodes: u32, bribe: u128, gain: Option<u128>) -> Result<Self, Overflow> {
        let equilibrium = Equilibrium::new(terms, nodes, bribe)?;
        // Adding zero turns -0 into 0.
        let whole = |amount: f64| format!("{:.0}", amount.round() + 0.0);
        Ok(Self {
            bribe: bribe.into(),
            silence_probability: equilibrium.silence,
            suppression_probability: equilibrium.suppression,
            expected_outlay: whole(equilibrium.expected_outlay),
            expected_profit: gain.map(|gain| whole(equilibrium.expected_profit(gain))),
        })
    }
}

/// Evenly from `low` to `high`, each value once.
fn steps(low: u128, high: u128) -> Vec<u128> {
    let at = |step| low + Uint128::new(high - low).multiply_ratio(step, STEPS).u128();
    let mut values = Vec::from_iter((0..=STEPS).map(at));
    values.dedup();
    values
}

/// Such as "2100" or "at most 600".
pub fn bounded(name: Name, cost: Uint128) -> String {
    let bound = if name.game().is_upper_bound() {
        "at most "
    } else {
        ""
    };
    format!("{bound}{cost}")
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (nodes, penalty, bounty) = (count(self.nodes, "node"), self.penalty, self.bounty);
        writeln!(
            f,
            "{nodes}, a penalty of {penalty} and a bounty of {bounty}\n"
        )?;
        self.write_protocols(f)?;
        protocols::write_caveats(f)?;
        self.write_bribes(f)?;
        let rows = self
            .delays
            .iter()
            .map(|delay| [delay.slots.to_string(), delay.cost.to_string()]);
        write!(
            f,
            "\nDelaying a sequential alert\n\n{}\n{}",
            Table::new([("slots", Right), ("cost", Right)], rows),
            self.economics
        )
    }
}
