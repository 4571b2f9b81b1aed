//! Which blocks were in breach, and what must and must not come of that.
//!
//! It goes by the vaults' keeper and the clocks alone. It reads no proof, and asks no validator.

use std::collections::{BTreeMap, BTreeSet};

use cosmwasm_std::Timestamp;
use lookout_node::watch::Concern;
use lookout_state_validator::Timing;

use super::consensus::VOTE_SPREAD_MS;
use super::vaults::{self, VAULTS};
use crate::history::{Tally, count};
use crate::honest::Honest;
use crate::stage::Stage;
use crate::terms::MAX_BLOCK_MS;

/// A vault was short in the state that a header seals.
#[derive(Clone, Debug)]
pub struct Fact {
    pub vault: usize,
    pub header: u64,
    pub id: String,
    /// The height of the contract's chain after which the header could be had.
    pub known_at: u64,
    /// The earliest and the latest onset that any choice of votes can give.
    pub onset: [Timestamp; 2],
}

pub struct Truth {
    timing: Timing,
    is_own_chain: bool,
    /// Oldest first.
    pub facts: Vec<Fact>,
    /// The round in which each id paid.
    paid: BTreeMap<String, u64>,
    paused: BTreeSet<String>,
    lapsed: BTreeSet<String>,
    /// The last height at which no honest node could afford a report.
    broke_at: u64,
}

impl Truth {
    pub fn new(timing: Timing, is_own_chain: bool) -> Self {
        Self {
            timing,
            is_own_chain,
            facts: Vec::new(),
            paid: BTreeMap::new(),
            paused: BTreeSet::new(),
            lapsed: BTreeSet::new(),
            broke_at: 0,
        }
    }

    /// `time` is the header's, and `made` that of its last honest vote.
    pub fn record(
        &mut self,
        vault: usize,
        [header, known_at]: [u64; 2],
        [time, made]: [Timestamp; 2],
        tally: &mut Tally,
    ) {
        let period = u64::from(self.timing.period_seconds);
        let id = format!(
            "{}:{}",
            vaults::name(vault),
            time.seconds() / period * period
        );
        let goes_on = |it: &Fact| it.vault == vault && it.header + 1 == header && it.id != id;
        count(
            tally,
            "breach across periods",
            self.facts.iter().any(goes_on),
        );
        let step = u64::from(self.timing.onset_step_seconds);
        let step_after = |vote: Timestamp| {
            let mut steps = (1..).map(|steps| time.plus_seconds(steps * step));
            steps.find(|it| *it >= vote).unwrap()
        };
        let first_vote = made.minus_nanos(VOTE_SPREAD_MS * 1_000_000);
        self.facts.push(Fact {
            vault,
            header,
            id,
            known_at,
            onset: [first_vote, made].map(step_after),
        });
    }

    pub fn is_breach(&self, vault: usize, header: u64) -> bool {
        (self.facts.iter()).any(|it| it.vault == vault && it.header == header)
    }

    pub fn is_paid(&self, fact: &Fact) -> bool {
        self.paid.contains_key(&fact.id)
    }

    /// The earliest and the latest moment at which its evidence can lapse.
    pub fn lapse(&self, fact: &Fact) -> [Timestamp; 2] {
        (fact.onset).map(|onset| onset.plus_seconds(self.timing.max_age_seconds.into()))
    }

    pub fn prove(&mut self, id: &str, round: u64, now: Timestamp) -> Result<(), String> {
        self.require_real(id)?;
        // Once a round has a proof, evidence that has lapsed since may join it.
        let is_first = !self.paid.values().any(|paid| *paid == round);
        if is_first && self.of(id).all(|fact| now > self.lapse(fact)[1]) {
            return Err(format!("{id} was proven after it had lapsed"));
        }
        match *self.paid.entry(id.into()).or_insert(round) {
            paid if paid == round => Ok(()),
            paid => Err(format!("{id} paid in round {paid}, and again in {round}")),
        }
    }

    pub fn pause(&mut self, id: &str) -> Result<(), String> {
        self.paused.insert(id.into());
        self.require_real(id)
    }

    pub fn check(&mut self, stage: &Stage, tally: &mut Tally) -> Result<(), String> {
        self.check_round(stage, tally)?;
        self.check_guardian(stage, tally)?;
        let now = stage.chain.borrow().time();
        let is_lost =
            |it: &&Fact| !self.is_paid(it) && self.of(&it.id).all(|it| now > self.lapse(it)[1]);
        let lost = BTreeSet::from_iter(self.facts.iter().filter(is_lost).map(|it| it.id.clone()));
        count(
            tally,
            "id lapsed unpaid",
            lost.difference(&self.lapsed).count(),
        );
        self.lapsed.extend(lost);
        Ok(())
    }

    /// A round must pay if an unpaid breach counted all through its windows. It may pay for another,
    /// as a node alerts once in a round, so ids that come faster than rounds can lapse unpaid.
    fn check_round(&self, stage: &Stage, tally: &mut Tally) -> Result<(), String> {
        let (terms, now) = (&stage.terms, stage.chain.borrow().time());
        let Some((round, _)) = stage
            .place()
            .filter(|(_, offset)| offset + 1 == terms.windows)
        else {
            return Ok(());
        };
        let blocks = terms.windows - 1 + terms.notice;
        let has_notice = |fact: &Fact| match self.is_own_chain {
            true => fact.header + blocks <= stage.height(),
            false => fact.onset[1].plus_nanos(blocks * MAX_BLOCK_MS * 1_000_000) <= now,
        };
        let is_unpaid = |fact: &Fact| self.paid.get(&fact.id).is_none_or(|paid| *paid == round);
        let counts = |it: &&Fact| is_unpaid(it) && has_notice(it) && now <= self.lapse(it)[0];
        let due = self.facts.iter().find(counts);
        count(tally, "round that had to pay", due.is_some());
        match due.filter(|_| !self.paid.values().any(|paid| *paid == round)) {
            Some(fact) => Err(format!(
                "round {round} paid nothing, and could prove {fact:?}"
            )),
            None => Ok(()),
        }
    }

    /// A report needs no notice. It waits for a block that the windows leave free, and for those of
    /// the other vaults. Newer ids go first, and a vault's later id does as well as its earlier.
    ///
    /// A node's budget for reports is capped, and shared with the subscribers that pose as guardians.
    /// Enough incidents use it up, and every node's health must then say so.
    fn check_guardian(&mut self, stage: &Stage, tally: &mut Tally) -> Result<(), String> {
        let is_broke = |node: &Honest| {
            (node.problem(Concern::Guardians)).is_some_and(|it| it.contains("budget is too low"))
        };
        if stage.honest.iter().all(is_broke) {
            self.broke_at = stage.height();
        }
        let alarm = stage.terms.windows + (VAULTS * stage.terms.nodes) as u64;
        for fact in (self.facts.iter()).filter(|it| it.known_at + alarm == stage.height()) {
            let is_later = |it: &&Fact| it.vault == fact.vault && it.header >= fact.header;
            let is_paused =
                (self.facts.iter().filter(is_later)).any(|it| self.paused.contains(&it.id));
            if !is_paused && self.broke_at < fact.known_at {
                return Err(format!("nothing is paused for {fact:?}"));
            }
            let kind = if is_paused {
                "breach guarded in time"
            } else {
                "breach unguarded for want of budget"
            };
            count(tally, kind, true);
        }
        Ok(())
    }

    fn of(&self, id: &str) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.id == id)
    }

    fn require_real(&self, id: &str) -> Result<(), String> {
        match self.of(id).next() {
            Some(_) => Ok(()),
            None => Err(format!("a false incident was proven: {id}")),
        }
    }
}
