//! Turns the nodes' choices into one round's transactions.

use cosmwasm_std::Binary;
use lookout_api::ExecuteMsg;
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
pub(super) struct Move {
    pub account: Account,
    pub choice: Choice,
    pub evidence: Option<Binary>,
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
            Protocol::CommitReveal { .. } | Protocol::Tee { .. } => {
                self.play_commit_reveal(&round, &moves)
            }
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

    /// Sends the node's evidence, if it has any.
    fn alert(&mut self, by: &Move) -> Result<(), SimError> {
        let Some(evidence) = by.evidence.clone() else {
            return Ok(());
        };
        self.front_run()?;
        self.send(
            &by.account.address,
            &ExecuteMsg::Alert {
                node: None,
                evidence,
                vrf_proof: self.vrf_proof()?,
            },
            0,
        )
    }

    pub(super) fn settle_after(&mut self, window: Window) -> Result<(), SimError> {
        self.advance_to(window.end)?;
        self.send(&self.operator.clone(), &ExecuteMsg::Settle {}, 0)
    }
}

pub(super) fn window(round: &RoundResponse, phase: Phase) -> Result<Window, SimError> {
    let found = round.windows.iter().find(|each| each.phase == phase);
    found
        .map(|each| each.window)
        .ok_or(SimError::Missing("one of the round's windows"))
}
