//! What the node committed to, kept on disk until it has been revealed.

use cosmwasm_std::HexBinary;
use lookout_api::commitment::{self, Action};
use lookout_enclave::wire::Choice;
use lookout_game::Round;
use serde::{Deserialize, Serialize};

use crate::watch::enclave::Keeper;
use crate::watch::state::StateDir;
use crate::watch::view::View;
use crate::watch::{Link, Result, WatchError};

#[derive(Serialize, Deserialize)]
pub struct Opening {
    pub round: Round,
    pub action: Action,
    pub commitment: HexBinary,
    #[serde(flatten)]
    pub secret: Secret,
}

/// Where the nonce is.
#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Secret {
    Nonce(HexBinary),
    /// In the enclave that has this public key.
    Enclave(HexBinary),
}

impl Opening {
    pub fn draw(
        view: &View<impl Link>,
        round: Round,
        action: Action,
        commit_blocks: u32,
    ) -> Result<Self> {
        let mut nonce = [0; 32];
        getrandom::fill(&mut nonce).map_err(WatchError::Randomness)?;
        let opening = commitment::Opening {
            chain_id: view.link.chain_id(),
            contract: &view.post.contract,
            round: round.0,
            node: &view.post.node,
            evidence_hash: action.evidence_hash(),
            nonce,
            commit_blocks,
        };
        Ok(Self {
            round,
            commitment: opening.commitment().0.into(),
            action,
            secret: Secret::Nonce(nonce.into()),
        })
    }

    pub fn seal(
        view: &View<impl Link>,
        keeper: &mut Keeper,
        round: Round,
        action: Action,
        commit_blocks: u32,
    ) -> Result<Self> {
        Ok(Self {
            secret: Secret::Enclave(keeper.public_key()?),
            commitment: keeper.seal(
                view,
                Choice {
                    round: round.0,
                    evidence_hash: action.evidence_hash(),
                    commit_blocks,
                },
            )?,
            round,
            action,
        })
    }

    pub fn load(state: &StateDir, round: Round) -> Result<Option<Self>> {
        state.read(&name(round))
    }

    /// The opening of a commitment that is on the chain, which may be one that was set aside.
    pub fn find(state: &StateDir, round: Round, commitment: &HexBinary) -> Result<Option<Self>> {
        match state.read_unless_damaged(&aside_name(round, commitment))? {
            None => Ok(Self::load(state, round)?.filter(|it| it.commitment == *commitment)),
            aside => Ok(aside),
        }
    }

    /// Makes room for another vote. The opening is kept, as an earlier run may have sent its commit.
    pub fn set_aside(state: &StateDir, round: Round) -> Result<()> {
        if let Some(opening) = Self::load(state, round)? {
            state.write(&aside_name(round, &opening.commitment), &opening);
            state.prune(|each| each == name(round));
        }
        Ok(())
    }

    /// Also removes the openings of rounds before the last. That one stays because its reveal
    /// window may reach to the block before this round.
    pub fn save(&self, state: &StateDir) {
        state.write(&name(self.round), self);
        let kept = self.round.0.saturating_sub(1);
        state.prune(|name| round_of(name).is_some_and(|round| round < kept));
    }
}

fn name(round: Round) -> String {
    format!("opening-{round}.json")
}

fn aside_name(round: Round, commitment: &HexBinary) -> String {
    format!("opening-{round}-{commitment}.json")
}

fn round_of(file_name: &str) -> Option<u64> {
    let stem = file_name.strip_prefix("opening-")?.strip_suffix(".json")?;
    let number = stem.split('-').next()?;
    number.parse().ok()
}
