//! Shows a simulated round: a timeline, then who paid and who earned.

use std::fmt;

use lookout_api::subscriber::Cause;
use lookout_game::{Game, Penalty, Terms};
use lookout_sim::Protocol;
use lookout_sim::report::{Conduct, Outcome};
use lookout_toolkit::table::Align::{Left, Right};
use lookout_toolkit::table::Table;
use serde::Serialize;

/// As JSON it is the outcome alone.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Story {
    #[serde(skip)]
    pub protocol: Protocol,
    pub outcome: Outcome,
}

impl Story {
    /// Such as "2100" or "at most 600".
    pub fn cost_of_silence(&self) -> String {
        let bound = if self.outcome.at_most { "at most " } else { "" };
        let cost = format!("{bound}{}", self.outcome.cost_of_silence);
        match self.cost_on_hardware() {
            Some(floor) => format!(
                "{floor} on Nitro hardware if subscribers act on missing_reveals, and {cost} otherwise"
            ),
            None => cost,
        }
    }

    /// The simulated enclaves attest under the test root, for which the contract claims nothing.
    fn cost_on_hardware(&self) -> Option<u128> {
        let Protocol::Tee { .. } = self.protocol else {
            return None;
        };
        let terms = Terms {
            penalty: Penalty::new(self.outcome.penalty.u128())?,
            bounty: self.outcome.bounty.u128(),
        };
        let nodes = self.outcome.nodes.len().try_into().ok()?;
        Game::Simultaneous.cost_of_silence(terms, nodes).ok()
    }

    fn timeline(&self) -> Table<2> {
        let blocks = self.outcome.timeline.chunk_by(|a, b| a.height == b.height);
        let rows = blocks
            .flat_map(|block| block.iter().enumerate())
            .map(|(line, moment)| {
                let height = if line == 0 {
                    moment.height.to_string()
                } else {
                    String::new()
                };
                [height, moment.text.clone()]
            });
        Table::new([("height", Right), ("what happened", Left)], rows)
    }

    fn payoffs(&self) -> Table<5> {
        let Outcome {
            nodes,
            payoffs,
            alerted,
            round,
            ..
        } = &self.outcome;
        let ended_early = *alerted && matches!(self.protocol, Protocol::Sequential { .. });
        let rows = nodes.iter().zip(payoffs).map(|(node, payoff)| {
            let conduct = match node.conduct {
                Conduct::Alerted => "alerted",
                Conduct::Absent => "never revealed",
                // Everyone whose slot came before the alert has paid.
                Conduct::Silent if ended_early && payoff.is_zero() => "had no turn",
                Conduct::Silent => "stayed silent",
            };
            let sign = if payoff.is_zero() || payoff.is_negative() {
                ""
            } else {
                "+"
            };
            [
                node.node.to_string(),
                conduct.into(),
                node.staked.to_string(),
                node.withdrawn.to_string(),
                format!("{sign}{payoff}"),
            ]
        });
        let conduct = format!("in round {round}");
        Table::new(
            [
                ("node", Right),
                (&conduct, Left),
                ("staked", Right),
                ("withdrew", Right),
                ("payoff", Right),
            ],
            rows,
        )
    }
}

impl fmt::Display for Story {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.protocol.name(), self.protocol.summary())?;
        writeln!(f, "{}\n{}", self.timeline(), self.payoffs())?;
        let result = match self.outcome.alert.as_ref().map(|alert| alert.cause) {
            Some(Cause::Proven) => "The outage was reported.",
            Some(Cause::MissingReveals) => "Nobody proved the outage, but the fail-safe went off.",
            None => "The outage went unreported.",
        };
        writeln!(
            f,
            "  {result} Bribing every node into silence costs {}.",
            self.cost_of_silence()
        )
    }
}
