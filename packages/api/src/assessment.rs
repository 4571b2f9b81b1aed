//! A cost of silence, with what it rests on. Contracts and tools all take that from here, so that
//! they cannot show one figure in two ways.

use cosmwasm_schema::cw_serde;
use lookout_game::{Game, Overflow, Penalty, Terms};

use crate::config::{Payout, Rules};
use crate::response::{ConfigResponse, ResistanceResponse};

const ONE_BLOCK: &str = "It holds only if nobody sees an alert before its block, and that block's \
    proposer cannot be bought.";
const WIDE_WINDOW: &str = "A window of several blocks shows the first alerts to everyone, so bribed \
    nodes can wait and copy them.";
const BURNED: &str = "Penalties are burned, so a lone alerter gains only the bounty.";
const EVERY_SLOT: &str = "It holds only if the incident can be proven in every slot. One that is \
    mended or lapses during its round costs less to hide.";
const EARLY_REVEAL: &str =
    "A node can prove its choice early, so a briber can buy nodes one by one.";
const FAIL_SAFE: &str = "It holds only if the subscribers act on missing_reveals too. A node can \
    prove that it is absent, so silence otherwise costs as little as without enclaves.";
const OWN_ENCLAVE: &str = "It holds only if each node hosts its own enclave, and the verifier \
    accepts no image from before version 0.2.0.";
const NO_SECRECY: &str = "The enclaves do not count: the verifier does not show AWS's root, or the \
    deployment dates from version 0.1.0, whose enclave can seal before any evidence exists.";
const DELIVERY: &str = "This is the cost of preventing every alert. A bribed node can instead alert and hold back \
    the notices, and subscribers then hear only if someone reports or retries, which is unpaid.";

/// How far a game's cost of silence holds under one deployment's rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Basis {
    /// Whether a cheaper attack may exist.
    pub at_most: bool,
    /// Why, or else what the floor assumes. There is at least one.
    pub caveats: Vec<String>,
}

impl Basis {
    /// For `game` under the rules that suit it best.
    pub fn at_best(game: Game, is_attested: bool) -> Self {
        let caveats: &[&str] = match (game, is_attested) {
            (Game::Simultaneous, false) => &[ONE_BLOCK],
            (Game::Simultaneous, true) => &[FAIL_SAFE, OWN_ENCLAVE],
            (Game::Burned, _) => &[BURNED],
            (Game::Sequential, _) => &[EVERY_SLOT],
            (Game::EarlyReveal, false) => &[EARLY_REVEAL],
            (Game::EarlyReveal, true) => &[EARLY_REVEAL, NO_SECRECY],
        };
        Self {
            at_most: game.is_upper_bound(),
            caveats: caveats.iter().map(|&caveat| caveat.into()).collect(),
        }
    }

    /// For `game` under these rules.
    pub fn of(game: Game, rules: &Rules) -> Self {
        let mut basis = match rules {
            Rules::Lockstep(rules) if game == Game::Simultaneous && rules.window_blocks > 1 => {
                Self {
                    at_most: true,
                    caveats: vec![WIDE_WINDOW.into()],
                }
            }
            _ => Self::at_best(game, rules.attested().is_some()),
        };
        basis.caveats.push(DELIVERY.into());
        basis
    }
}

/// The cost of silence, which is what a briber must pay to keep one incident from being alerted,
/// and what that figure rests on.
#[cw_serde]
#[schemaifier(mute_warnings)]
#[schemars(rename = "ResistanceResponse")]
#[non_exhaustive]
pub struct Assessment {
    #[serde(flatten)]
    pub figures: ResistanceResponse,
    /// Sentences for people, which may change: why the figures are "at most", or else what they
    /// assume. Only a contract of version 0.1.0 gives none.
    #[serde(default)]
    pub caveats: Vec<String>,
}

impl Assessment {
    /// `basis` decides `at_most`.
    pub fn new(mut figures: ResistanceResponse, basis: Basis) -> Self {
        figures.at_most = basis.at_most;
        let caveats = basis.caveats;
        Self { figures, caveats }
    }

    /// Mends the answer of a contract of version 0.1.0, which overstates wide lockstep windows and
    /// attested mode. Any other answer stays as it is.
    pub fn corrected(self, config: &ConfigResponse) -> Result<Self, Overflow> {
        let (true, Some(penalty)) = (
            self.caveats.is_empty(),
            Penalty::new(config.params.penalty.u128()),
        ) else {
            return Ok(self);
        };
        let game = match &config.rules {
            Rules::Lockstep(rules) if rules.payout == Payout::Burn => Game::Burned,
            Rules::Lockstep(_) => Game::Simultaneous,
            Rules::Sequential(_) => Game::Sequential,
            Rules::CommitReveal(_) => Game::EarlyReveal,
        };
        let mut figures = self.figures;
        let bounty = figures.bounty.u128();
        for figure in [&mut figures.now, &mut figures.after_exits] {
            let cost = game.cost_of_silence(Terms { penalty, bounty }, figure.nodes)?;
            figure.cost_of_silence = cost.into();
        }
        Ok(Self::new(figures, Basis::of(game, &config.rules)))
    }
}
