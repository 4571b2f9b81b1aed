//! The hostile node: when it acts, and how. What it shows as evidence is up to the [`World`].

use cosmwasm_std::{Addr, Binary};
use fastrand::Rng;
use lookout_api::commitment::{Action, Opening};
use lookout_api::config::{CommitRevealRules, Rules};
use lookout_api::response::{CheckAlertResponse, SlotsResponse};
use lookout_api::{ExecuteMsg, QueryMsg};
use lookout_tests::node;
use serde_json::json;

use crate::chain::{CHAIN_ID, Tx};
use crate::gas::Manner;
use crate::history::Tally;
use crate::terms::{Terms, one_in, pick};
use crate::world::{Purpose, Scene, World};

const NONCE: [u8; 32] = [6; 32];

/// What it does in one round.
#[derive(Clone, Copy, Default)]
struct Plan {
    is_absent: bool,
    /// Whether it waits for a window's last block, when nobody can follow it.
    is_late: bool,
    manner: Manner,
}

pub struct Rogue {
    address: Addr,
    plan: Plan,
    /// What it has committed to in this round.
    vote: Option<Action>,
}

impl Rogue {
    pub fn new(terms: &Terms) -> Self {
        Self {
            address: node(terms.rogue),
            plan: Plan::default(),
            vote: None,
        }
    }

    /// What it sends for the next block.
    pub fn act(
        &mut self,
        scene: &Scene,
        world: &mut impl World,
        rng: &mut Rng,
        tally: &mut Tally,
    ) -> Vec<Tx> {
        let Some(elapsed) = (scene.chain.height() + 1).checked_sub(scene.deployment.start) else {
            return Vec::new();
        };
        let (round, offset) = (elapsed / scene.terms.period, elapsed % scene.terms.period);
        if offset == 0 {
            self.vote = None;
            self.plan = Plan {
                is_absent: one_in(rng, 4),
                is_late: one_in(rng, 3),
                manner: pick(
                    rng,
                    &[Manner::Plain, Manner::Swallowing, Manner::Swallowing],
                ),
            };
        }
        let msgs = match &scene.terms.rules {
            _ if self.plan.is_absent => Vec::new(),
            Rules::CommitReveal(rules) if self.is_time(offset, 0, rules.commit_blocks) => {
                let suspects = world.suspects(scene, Purpose::Commitment, rng, tally);
                vec![self.commit(scene, rules, round, &suspects)]
            }
            Rules::CommitReveal(rules) => Vec::from_iter(self.reveal(rules, offset)),
            _ if self.is_time_to_alert(scene, round, offset) => {
                let suspects = world.suspects(scene, Purpose::Alert, rng, tally);
                suspects.into_iter().map(alert).collect()
            }
            _ => Vec::new(),
        };
        let tx = |msg| (scene.deployment).tx(self.address.clone(), msg, self.plan.manner);
        let mut txs = Vec::from_iter(msgs.into_iter().map(tx));
        txs.extend(self.spoil_report(scene, world, &mut rng.clone()));
        txs
    }

    /// Reports from the greatest call depth, in the hope of starting the cooldown with nothing paused.
    fn spoil_report(&self, scene: &Scene, world: &mut impl World, rng: &mut Rng) -> Option<Tx> {
        let evidence = world
            .suspects(scene, Purpose::Report, rng, &mut Tally::new())
            .pop();
        let evidence = evidence.filter(|_| one_in(rng, 2))?;
        Some(Tx {
            sender: self.address.clone(),
            contract: scene.deployment.guardian.clone(),
            msg: json!({ "report": { "evidence": evidence } }),
            manner: Manner::Swallowing,
            ticket: None,
        })
    }

    /// Whether `at` is the planned block of the window that opens at `start`.
    fn is_time(&self, at: u64, start: u64, blocks: u32) -> bool {
        at == start + u64::from(self.plan.is_late) * u64::from(blocks - 1)
    }

    fn is_time_to_alert(&self, scene: &Scene, round: u64, offset: u64) -> bool {
        let Rules::Sequential(rules) = &scene.terms.rules else {
            return self.is_time(offset, 0, scene.terms.windows as u32);
        };
        let query = QueryMsg::Slots {
            round: Some(round),
            vrf_proof: None,
            node: Some(self.address.to_string()),
            start_after: None,
            limit: None,
        };
        let SlotsResponse { slots, .. } = scene.chain.query(&scene.deployment.protocol, &query);
        let next = scene.chain.height() + 1;
        (slots.iter()).any(|slot| self.is_time(next, slot.window.start, rules.slot_blocks))
    }

    /// Commits to evidence that counts, or else to some that may come to.
    fn commit(
        &mut self,
        scene: &Scene,
        rules: &CommitRevealRules,
        round: u64,
        suspects: &[Binary],
    ) -> ExecuteMsg {
        let counts = |evidence: &&Binary| {
            let query = QueryMsg::CheckAlert {
                node: self.address.to_string(),
                evidence: (*evidence).clone(),
                at_height: Some(scene.chain.height() + 1),
                vrf_proof: None,
            };
            let answer = scene.chain.query(&scene.deployment.protocol, &query);
            matches!(answer, CheckAlertResponse::Accepted { .. })
        };
        let best = suspects.iter().find(counts).or(suspects.first()).cloned();
        let vote = best.map_or(Action::NoAlert {}, |evidence| Action::Alert { evidence });
        let opening = Opening {
            chain_id: CHAIN_ID,
            contract: scene.deployment.protocol.as_str(),
            round,
            node: self.address.as_str(),
            evidence_hash: vote.evidence_hash(),
            nonce: NONCE,
            commit_blocks: rules.commit_blocks,
        };
        let commitment = opening.commitment().0.into();
        self.vote = Some(vote);
        ExecuteMsg::Commit {
            node: None,
            round,
            commitment,
        }
    }

    fn reveal(&mut self, rules: &CommitRevealRules, offset: u64) -> Option<ExecuteMsg> {
        let is_time = self.is_time(offset, rules.commit_blocks.into(), rules.reveal_blocks);
        Some(ExecuteMsg::Reveal {
            node: None,
            action: self.vote.take_if(|_| is_time)?,
            nonce: NONCE.into(),
            signature: None,
        })
    }
}

fn alert(evidence: Binary) -> ExecuteMsg {
    ExecuteMsg::Alert {
        node: None,
        evidence,
        vrf_proof: None,
    }
}
