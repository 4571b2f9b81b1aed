//! The least λ for a given n, or the least n for a given λ, that leaves a briber no profit.

use std::collections::BTreeMap;
use std::fmt;

use cosmwasm_std::Uint128;
use lookout_api::limits::MAX_NODES;
use lookout_game::{Game, Terms};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use lookout_toolkit::terms::count;
use serde::Serialize;

use crate::protocols::{self, Name};

/// `None` for a protocol in which no value will do.
type ByProtocol<T> = BTreeMap<Name, Option<T>>;

#[derive(Serialize)]
pub struct Sizing {
    gain: Uint128,
    bounty: Uint128,
    #[serde(flatten)]
    unknown: Unknown,
    /// With the least value.
    resistance: ByProtocol<Uint128>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Unknown {
    Penalty {
        nodes: u32,
        least_penalty: ByProtocol<Uint128>,
    },
    Nodes {
        penalty: Uint128,
        least_nodes: ByProtocol<u32>,
    },
}

impl Sizing {
    pub fn penalty(nodes: u32, bounty: u128, gain: u128) -> Self {
        let solve = |game: Game| {
            Some((
                Terms {
                    penalty: game.least_penalty(nodes, bounty, gain)?,
                    bounty,
                },
                nodes,
            ))
        };
        let least_penalty = by_protocol(|game| Some(solve(game)?.0.penalty.get().into()));
        Self::new(
            gain,
            bounty,
            Unknown::Penalty {
                nodes,
                least_penalty,
            },
            solve,
        )
    }

    pub fn nodes(terms: Terms, gain: u128) -> Self {
        let solve = |game: Game| Some((terms, game.least_nodes(terms, gain, MAX_NODES)?));
        let unknown = Unknown::Nodes {
            penalty: terms.penalty.get().into(),
            least_nodes: by_protocol(|game| Some(solve(game)?.1)),
        };
        Self::new(gain, terms.bounty, unknown, solve)
    }

    fn new(
        gain: u128,
        bounty: u128,
        unknown: Unknown,
        solve: impl Fn(Game) -> Option<(Terms, u32)>,
    ) -> Self {
        let resistance = by_protocol(|game| {
            let (terms, nodes) = solve(game)?;
            game.cost_of_silence(terms, nodes).ok().map(Into::into)
        });
        Self {
            gain: gain.into(),
            bounty: bounty.into(),
            unknown,
            resistance,
        }
    }
}

fn by_protocol<T>(value: impl Fn(Game) -> Option<T>) -> ByProtocol<T> {
    Name::ALL.map(|name| (name, value(name.game()))).into()
}

impl fmt::Display for Sizing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (given, title) = match &self.unknown {
            Unknown::Penalty { nodes, .. } => (count(*nodes, "node"), "least penalty"),
            Unknown::Nodes { penalty, .. } => (format!("a penalty of {penalty}"), "least nodes"),
        };
        writeln!(
            f,
            "To leave no profit from a whole gain of {}, with {given} and a bounty of {}\n",
            self.gain, self.bounty
        )?;
        let rows = Name::ALL.map(|name| {
            let least = match &self.unknown {
                Unknown::Penalty { least_penalty, .. } => least_penalty[&name].map(String::from),
                Unknown::Nodes { least_nodes, .. } => least_nodes[&name].map(|n| n.to_string()),
            };
            let cost = self.resistance[&name].map(|cost| super::analysis::bounded(name, cost));
            [
                name.as_str().into(),
                least.unwrap_or("none will do".into()),
                cost.unwrap_or_default(),
            ]
        });
        let columns = [
            ("protocol", Left),
            (title, Right),
            ("cost of silence", Right),
        ];
        writeln!(f, "{}", Table::new(columns, rows))?;
        writeln!(
            f,
            "  Where the cost is \"at most\", less is unsafe, and this much may be too."
        )?;
        protocols::write_caveats(f)
    }
}
