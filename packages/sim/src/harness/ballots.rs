//! A commit-reveal round, with or without enclaves.

use cosmwasm_std::HexBinary;
use lookout_api::ExecuteMsg;
use lookout_api::commitment::{Action, Opening, evidence_hash};
use lookout_api::response::{Phase, RoundResponse};
use lookout_enclave::wire;

use super::play::{Move, window};
use super::{Choice, Harness};
use crate::SimError;

impl Harness {
    pub(super) fn play_commit_reveal(
        &mut self,
        round: &RoundResponse,
        moves: &[Move],
    ) -> Result<(), SimError> {
        let (commit, reveal) = (window(round, Phase::Commit)?, window(round, Phase::Reveal)?);
        let commit_blocks = u32::try_from(commit.end - commit.start)
            .map_err(|_| SimError::Missing("a commit window"))?;
        let commitments = moves
            .iter()
            .map(|each| self.commit(each, round.round, commit_blocks));
        let commitments = commitments.collect::<Result<Vec<_>, _>>()?;

        self.advance_to(reveal.start)?;
        if let Some(enclaves) = &mut self.enclaves {
            // An enclave opens once it has seen this block, so its reveal lands in the next.
            enclaves.sign_block(&self.chain, &self.contracts.protocol);
            self.advance_to(reveal.start + 1)?;
        }
        for (each, commitment) in moves.iter().zip(commitments) {
            if each.choice != Choice::Absent {
                self.reveal(each, round.round, commitment, reveal.start)?;
            }
        }
        self.settle_after(reveal)
    }

    fn commit(&mut self, by: &Move, round: u64, commit_blocks: u32) -> Result<HexBinary, SimError> {
        let (node, evidence_hash) = (&by.account.address, by.action().evidence_hash());
        let commitment = match &mut self.enclaves {
            Some(enclaves) => enclaves.seal(
                node,
                wire::Choice {
                    round,
                    evidence_hash,
                    commit_blocks,
                },
            )?,
            None => {
                let opening = Opening {
                    chain_id: &self.chain.id(),
                    contract: self.contracts.protocol.as_str(),
                    round,
                    node: node.as_str(),
                    evidence_hash,
                    nonce: by.nonce(round),
                    commit_blocks,
                };
                opening.commitment().0.into()
            }
        };
        let msg = ExecuteMsg::Commit {
            node: None,
            round,
            commitment: commitment.clone(),
        };
        self.send(node, &msg, 0)?;
        Ok(commitment)
    }

    fn reveal(
        &mut self,
        by: &Move,
        round: u64,
        commitment: HexBinary,
        signed_height: u64,
    ) -> Result<(), SimError> {
        let node = &by.account.address;
        let (nonce, signature) = match &mut self.enclaves {
            Some(enclaves) => {
                let unsealed = enclaves.unseal(node, commitment, signed_height)?;
                (unsealed.nonce, Some(unsealed.signature))
            }
            None => (by.nonce(round).into(), None),
        };
        let msg = ExecuteMsg::Reveal {
            node: None,
            action: by.action(),
            nonce,
            signature,
        };
        self.send(node, &msg, 0)
    }
}

impl Move {
    fn action(&self) -> Action {
        match self.evidence.clone() {
            Some(evidence) => Action::Alert { evidence },
            None => Action::NoAlert {},
        }
    }

    /// Predictable, so that a run can be repeated. A real node needs a random one.
    fn nonce(&self, round: u64) -> [u8; 32] {
        evidence_hash(format!("node {} in round {round}", self.account.id).as_bytes())
    }
}
