//! A commit-reveal round, with or without enclaves.

use cosmwasm_std::HexBinary;
use lookout_api::commitment::{Action, Opening, evidence_hash};
use lookout_api::response::{CommitmentResponse, Phase, RoundResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_enclave::wire;

use super::play::{Move, window};
use super::{Choice, Harness};
use crate::protocol::COMMIT_BLOCKS;
use crate::{NodeId, SimError};

impl Harness {
    pub(super) fn play_commit_reveal(
        &mut self,
        round: &RoundResponse,
        moves: &[Move],
    ) -> Result<(), SimError> {
        let reveal = window(round, Phase::Reveal)?;
        let commitments = moves
            .iter()
            .map(|each| match self.committed(each, round.round)? {
                Some(early) => Ok(early),
                None => self.commit(each, round.round),
            });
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

    /// The node commits to silence now, and tries to prove that while others can still commit. An
    /// enclave refuses, even on the header of the window's last block.
    pub fn prove_silence_early(&mut self, node: NodeId) -> Result<(), SimError> {
        let round = self.round()?;
        let by = Move {
            account: self.account(node)?,
            choice: Choice::Silent,
            evidence: None,
        };
        let commitment = self.commit(&by, round.round)?;
        let nonce = match &mut self.enclaves {
            None => by.nonce(round.round),
            Some(enclaves) => {
                let last = window(&round, Phase::Commit)?.end - 1;
                self.chain.advance_to(last)?;
                enclaves.sign_block(&self.chain, &self.contracts.protocol);
                let nonce = enclaves
                    .unseal(&by.account.address, commitment, last)?
                    .nonce;
                nonce.to_array().map_err(|_| SimError::Missing("a nonce"))?
            }
        };
        // What the briber checks.
        let is_proven =
            self.committed(&by, round.round)? == Some(self.hash(&by, round.round, nonce));
        is_proven
            .then_some(())
            .ok_or(SimError::Missing("the node's commitment"))
    }

    fn committed(&self, by: &Move, round: u64) -> Result<Option<HexBinary>, SimError> {
        let node = by.account.address.to_string();
        let CommitmentResponse { commitment } = self.query(&QueryMsg::Commitment { node })?;
        Ok(commitment
            .filter(|latest| latest.round == round)
            .map(|latest| latest.commitment))
    }

    fn hash(&self, by: &Move, round: u64, nonce: [u8; 32]) -> HexBinary {
        let opening = Opening {
            chain_id: &self.chain.id(),
            contract: self.contracts.protocol.as_str(),
            round,
            node: by.account.address.as_str(),
            evidence_hash: by.action().evidence_hash(),
            nonce,
            commit_blocks: COMMIT_BLOCKS,
        };
        opening.commitment().0.into()
    }

    fn commit(&mut self, by: &Move, round: u64) -> Result<HexBinary, SimError> {
        let node = &by.account.address;
        let choice = wire::Choice {
            round,
            evidence_hash: by.action().evidence_hash(),
            commit_blocks: COMMIT_BLOCKS,
        };
        let commitment = match &mut self.enclaves {
            Some(enclaves) => enclaves.seal(&self.chain, node, choice)?,
            None => self.hash(by, round, by.nonce(round)),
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
        if by.evidence.is_some() {
            self.front_run()?;
        }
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
