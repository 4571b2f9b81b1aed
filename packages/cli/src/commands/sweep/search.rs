//! The cheapest attacks that a search finds, as a table and as CSV.

use std::fmt;

use anyhow::Result;
use cosmwasm_std::Uint128;
use lookout_sim::Setup;
use lookout_sim::bribery::{GuardedAttack, cheapest_attack, cheapest_guarded_attacks};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use serde::Serialize;

use crate::output::progress_bar;
use crate::protocols::{Name, write_caveats};

#[derive(Serialize)]
pub struct Sweep {
    pub penalty: Uint128,
    pub bounty: Uint128,
    pub points: Vec<Point>,
}

#[derive(Serialize)]
pub struct Point {
    pub protocol: Name,
    pub nodes: u32,
    pub searched: Uint128,
    pub formula: Uint128,
    pub at_most: bool,
    /// With `--guardian`, of which `searched` is the cheapest.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    guarded_attacks: Vec<GuardedAttack>,
}

impl Sweep {
    pub fn search(nodes: &[u32], penalty: u128, bounty: u128, has_guardian: bool) -> Result<Self> {
        let pairs = Name::ALL
            .into_iter()
            .flat_map(|name| nodes.iter().map(move |&n| (name, n)));
        let setup =
            |(name, n): (Name, u32)| Ok((name, Setup::new(name.protocol(), n, penalty, bounty)?));
        let setups = pairs.map(setup).collect::<Result<Vec<_>>>()?;
        let bar = progress_bar(setups.len() as u64);
        let points = bar
            .wrap_iter(setups.into_iter())
            .map(|(name, setup)| Point::search(name, &setup, has_guardian))
            .collect::<Result<_>>();
        bar.finish_and_clear();
        Ok(Self {
            penalty: penalty.into(),
            bounty: bounty.into(),
            points: points?,
        })
    }

    fn guarded_attacks(&self) -> Option<Table<7>> {
        let rows = self.points.iter().flat_map(|point| {
            point.guarded_attacks.iter().map(|attack| {
                [
                    point.protocol.as_str().into(),
                    point.nodes.to_string(),
                    attack.reporting.name().into(),
                    attack.cost.to_string(),
                    attack.prize.to_string(),
                    attack.bought_payoff.to_string(),
                    (attack.guardian_acted_on).map_or("nothing".into(), |source| {
                        format!("{source:?}").to_lowercase()
                    }),
                ]
            })
        });
        let columns = [
            ("protocol", Left),
            ("nodes", Right),
            ("reporting", Left),
            ("cost", Right),
            ("lone alerter", Right),
            ("bought node", Right),
            ("guardian acted on", Left),
        ];
        let mut rows = rows.peekable();
        rows.peek().is_some().then(|| Table::new(columns, rows))
    }

    /// No cell needs quoting.
    pub fn csv(&self) -> String {
        let header = COLUMNS.join(",");
        let rows = self.points.iter().map(|point| point.cells().join(","));
        [header]
            .into_iter()
            .chain(rows)
            .map(|line| line + "\n")
            .collect()
    }
}

const COLUMNS: [&str; 5] = ["protocol", "nodes", "searched", "formula", "at_most"];

impl Point {
    fn search(protocol: Name, setup: &Setup, has_guardian: bool) -> Result<Self> {
        let game = protocol.game();
        let formula = game.cost_of_silence(setup.terms, setup.nodes)?.into();
        let guarded_attacks = match has_guardian {
            true => cheapest_guarded_attacks(setup, false)?,
            false => Vec::new(),
        };
        let searched = match guarded_attacks.iter().map(|attack| attack.cost).min() {
            Some(cheapest) => cheapest,
            None => cheapest_attack(setup, false)?.into(),
        };
        Ok(Self {
            protocol,
            nodes: setup.nodes,
            searched,
            formula,
            at_most: game.is_upper_bound(),
            guarded_attacks,
        })
    }

    fn cells(&self) -> [String; 5] {
        [
            self.protocol.as_str().into(),
            self.nodes.to_string(),
            self.searched.into(),
            self.formula.into(),
            self.at_most.to_string(),
        ]
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "The cheapest sure attack, with a penalty of {} and a bounty of {}\n",
            self.penalty, self.bounty
        )?;
        let columns = COLUMNS.map(|title| (title, if title == "protocol" { Left } else { Right }));
        write!(
            f,
            "{}",
            Table::new(columns, self.points.iter().map(Point::cells))
        )?;
        if let Some(attacks) = self.guarded_attacks() {
            write!(
                f,
                "\nA guardian is subscribed, and each figure above is the cheapest of these uses of reports.\n\
                 The last three columns are from a round in which all nodes but one are bought.\n\n{attacks}"
            )?;
        }
        write_caveats(f)
    }
}
