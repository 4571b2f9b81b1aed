//! Turns the nodes' choices into one round's transactions.

use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
use lookout_api::commitment::{Action, Opening, evidence_hash};
use lookout_api::response::{Phase, RoundResponse, Window};
use lookout_game::Round;

use super::{Account, Harness};
use crate::report::Fact;
use crate::{NodeId, Protocol, SimError};

/// What a node does in a round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    /// Alerts, if there is evidence and its turn comes.
    Alert,
    /// Sends nothing or, in commit-reveal, commits to "no alert" and reveals it.
    Silent,
    /// Sends nothing or, in commit-reveal, commits and never reveals.
    Absent,
}

/// A member's choice, with the evidence if it has any to give.
struct Move {
    account: Account,
    choice: Choice,
    evidence: Option<Binary>,
}

impl Harness {
    /// Moves to the first block of `round`.
    pub fn open(&mut self, round: Round) -> Result<(), SimError> {
        self.advance_to(self.clock.start_of(round)?)?;
        let RoundResponse { round, members, .. } = self.round()?;
        self.note(Fact::RoundOpened { round, members });
        Ok(())
    }

    /// Plays the round that has just opened, up to its settlement. The chain stays in that round.
    pub fn play(&mut self, mut choose: impl FnMut(NodeId) -> Choice) -> Result<(), SimError> {
        let round = self.round()?;
        let evidence = self.evidence()?;
        let moves = self.on_duty()?.into_iter().map(|account| {
            let choice = choose(account.id);
            let evidence = evidence.clone().filter(|_| choice == Choice::Alert);
            Move {
                account,
                choice,
                evidence,
            }
        });
        let moves: Vec<_> = moves.collect();
        match self.setup.protocol {
            Protocol::Lockstep { .. } => self.play_lockstep(&round, &moves),
            Protocol::Sequential { .. } => self.play_sequential(&moves),
            Protocol::CommitReveal { .. } => self.play_commit_reveal(&round, &moves),
        }
    }

    fn play_lockstep(&mut self, round: &RoundResponse, moves: &[Move]) -> Result<(), SimError> {
        for each in moves {
            self.alert(each)?;
        }
        self.settle_after(window(round, Phase::Alert)?)
    }

    fn play_sequential(&mut self, moves: &[Move]) -> Result<(), SimError> {
        let willing: Vec<_> = moves
            .iter()
            .filter(|each| each.evidence.is_some())
            .collect();
        for slot in self.slots()? {
            if let Some(first) = willing
                .iter()
                .find(|each| each.account.address == slot.node)
            {
                self.advance_to(slot.window.start)?;
                return self.alert(first);
            }
        }
        Ok(())
    }

    fn play_commit_reveal(
        &mut self,
        round: &RoundResponse,
        moves: &[Move],
    ) -> Result<(), SimError> {
        let (commit, reveal) = (window(round, Phase::Commit)?, window(round, Phase::Reveal)?);
        let commit_blocks = u32::try_from(commit.end - commit.start)
            .map_err(|_| SimError::Missing("a commit window"))?;
        for each in moves {
            self.commit(each, round.round, commit_blocks)?;
        }
        self.advance_to(reveal.start)?;
        for each in moves.iter().filter(|each| each.choice != Choice::Absent) {
            let msg = ExecuteMsg::Reveal {
                node: None,
                action: each.action(),
                nonce: each.nonce(round.round).into(),
            };
            self.send(&each.account.address, &msg, 0)?;
        }
        self.settle_after(reveal)
    }

    /// Sends the node's evidence, if it has any.
    fn alert(&mut self, by: &Move) -> Result<(), SimError> {
        let Some(evidence) = by.evidence.clone() else {
            return Ok(());
        };
        self.send(
            &by.account.address,
            &ExecuteMsg::Alert {
                node: None,
                evidence,
            },
            0,
        )
    }

    fn commit(&mut self, by: &Move, round: u64, commit_blocks: u32) -> Result<(), SimError> {
        let opening = Opening {
            chain_id: &self.chain.id(),
            contract: self.contracts.protocol.as_str(),
            round,
            node: by.account.address.as_str(),
            evidence_hash: by.action().evidence_hash(),
            nonce: by.nonce(round),
            commit_blocks,
        };
        let msg = ExecuteMsg::Commit {
            node: None,
            round,
            commitment: opening.commitment().0.into(),
        };
        self.send(&by.account.address, &msg, 0)
    }

    fn settle_after(&mut self, window: Window) -> Result<(), SimError> {
        self.advance_to(window.end)?;
        self.send(&self.operator.clone(), &ExecuteMsg::Settle {}, 0)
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

fn window(round: &RoundResponse, phase: Phase) -> Result<Window, SimError> {
    let found = round.windows.iter().find(|each| each.phase == phase);
    found
        .map(|each| each.window)
        .ok_or(SimError::Missing("one of the round's windows"))
}
