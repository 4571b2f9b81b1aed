//! The rules of docs/protocols.md and of the schemas, written as simply as they can be: one record per
//! node, one block at a time, and each round settled the moment that it ends. It uses no code of Lookout's.
//!
//! Each action returns `None` if the contract must refuse it, and then changes nothing.

use std::collections::{BTreeMap, BTreeSet};

pub const PENALTY: u128 = 100;
const UNBONDING_ROUNDS: u64 = 2;
const NOTICE_BLOCKS: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rules {
    Lockstep { burns: bool },
    Sequential,
    CommitReveal { slash_absent: bool },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Evidence {
    Garbage,
    Incident { id: u64, onset: u64 },
}

/// `None` is "no alert".
pub type Vote = Option<Evidence>;

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub stake: u128,
    pub rewards: u128,
    pub signer: Option<usize>,
}

/// Its holder serves in the rounds from `from`, and before `until`.
#[derive(Clone, Debug)]
struct Seat {
    holder: Option<usize>,
    from: u64,
    until: u64,
}

/// What has happened in the current round.
#[derive(Default)]
struct Play {
    alerters: BTreeSet<usize>,
    votes: BTreeMap<usize, Vote>,
    revealed: BTreeSet<usize>,
    is_settled: bool,
}

/// Given a round and its number of members, says which member has each slot.
pub type Order = Box<dyn Fn(u64, usize) -> Vec<usize>>;

pub struct Model {
    pub rules: Rules,
    pub order: Order,
    pub start: u64,
    pub bounty: u128,
    pub max_nodes: usize,
    pub allowlist: Option<BTreeSet<usize>>,
    pub height: u64,
    pub books: Books,
}

#[derive(Default)]
pub struct Books {
    pub nodes: BTreeMap<usize, Node>,
    /// What each account has received from the contract, less what it has sent.
    pub flows: BTreeMap<usize, i128>,
    pub pool: u128,
    /// Penalties that the next message will burn.
    pub unburned: u128,
    pub alerted_rounds: Vec<u64>,
    seats: Vec<Seat>,
    paid: BTreeMap<u64, u64>,
    play: Play,
    is_silence_counted: bool,
}

pub fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

// Time.
impl Model {
    pub fn period(&self) -> u64 {
        match self.rules {
            Rules::Lockstep { .. } => 10,
            Rules::Sequential => 2 * self.max_nodes as u64,
            Rules::CommitReveal { .. } => 12,
        }
    }

    pub fn round(&self) -> u64 {
        self.height.saturating_sub(self.start) / self.period()
    }

    fn next_round(&self) -> u64 {
        self.round() + u64::from(self.height >= self.start)
    }

    /// Blocks since the round opened, once round 0 has.
    pub fn offset(&self) -> Option<u64> {
        Some(self.height.checked_sub(self.start)? % self.period())
    }

    /// Windows take 3 blocks, but reveals 6 and slots 2.
    fn closes_at(&self) -> u64 {
        match self.rules {
            Rules::Lockstep { .. } => 3,
            Rules::Sequential => 2 * self.members().len() as u64,
            Rules::CommitReveal { .. } => 9,
        }
    }

    pub fn next_block(&mut self) {
        self.height += 1;
        if self.offset() == Some(0) {
            self.books.play = Play::default();
        }
        match self.rules {
            Rules::Sequential => {}
            _ if self.offset() != Some(self.closes_at()) => {}
            Rules::CommitReveal { slash_absent } if self.books.play.alerters.is_empty() => {
                self.fail_safe(slash_absent)
            }
            _ => self.settle(self.members()),
        }
    }
}

// Seats and money.
impl Model {
    /// In seat order.
    pub fn members(&self) -> Vec<usize> {
        let serving = self
            .books
            .seats
            .iter()
            .filter(|seat| (seat.from..seat.until).contains(&self.round()));
        serving.filter_map(|seat| seat.holder).collect()
    }

    fn seat_of(&self, node: usize) -> Option<usize> {
        self.books
            .seats
            .iter()
            .position(|seat| seat.holder == Some(node))
    }

    /// The seat in which the node can still be slashed.
    fn bond(&self, node: usize) -> Option<usize> {
        let seat = self.seat_of(node)?;
        (self.books.nodes[&node].stake >= PENALTY && self.books.seats[seat].until > self.round())
            .then_some(seat)
    }

    pub fn transfer(&mut self, account: usize, amount: i128) {
        *self.books.flows.entry(account).or_default() += amount;
    }

    pub fn stake(&mut self, node: usize, amount: u128) -> Option<()> {
        require(self.books.nodes.get(&node).map_or(0, |held| held.stake) + amount >= PENALTY)?;
        if self.bond(node).is_none() {
            self.take_a_seat(node)?;
        }
        self.books.nodes.entry(node).or_default().stake += amount;
        self.transfer(node, -(amount as i128));
        Some(())
    }

    fn take_a_seat(&mut self, node: usize) -> Option<()> {
        require(
            self.allowlist
                .as_ref()
                .is_none_or(|allowed| allowed.contains(&node)),
        )?;
        let seats = &self.books.seats;
        let is_free = |at: &usize| seats.get(*at).is_none_or(|seat| seat.until <= self.round());
        let at = self.seat_of(node).or((0..self.max_nodes).find(is_free))?;
        // A node whose stake ran out in this round is one of its members to the end.
        let is_member = self.offset().is_some() && self.members().contains(&node);
        let seat = Seat {
            holder: Some(node),
            from: if is_member {
                self.round()
            } else {
                self.next_round()
            },
            until: u64::MAX,
        };
        match self.books.seats.get_mut(at) {
            Some(old) => *old = seat,
            None => self.books.seats.push(seat),
        }
        Some(())
    }

    pub fn unstake(&mut self, node: usize) -> Option<()> {
        let (at, until) = (self.bond(node)?, self.next_round() + UNBONDING_ROUNDS);
        require(self.books.seats[at].until == u64::MAX)?;
        self.books.seats[at].until = until;
        Some(())
    }

    pub fn withdraw(&mut self, node: usize) -> Option<()> {
        require(self.bond(node).is_none())?;
        let Node { stake, rewards, .. } = self.books.nodes.remove(&node)?;
        if let Some(at) = self.seat_of(node) {
            self.books.seats[at].holder = None;
        }
        self.transfer(node, (stake + rewards) as i128);
        Some(())
    }

    pub fn claim(&mut self, node: usize) -> Option<()> {
        let rewards = std::mem::take(&mut self.books.nodes.get_mut(&node)?.rewards);
        self.transfer(node, rewards as i128);
        require(rewards > 0)
    }

    pub fn set_signer(&mut self, node: usize, signer: Option<usize>) -> Option<()> {
        self.books.nodes.get_mut(&node)?.signer = signer;
        Some(())
    }

    pub fn fund(&mut self, account: usize, amount: u128) -> Option<()> {
        self.books.pool += amount;
        self.transfer(account, -(amount as i128));
        Some(())
    }

    pub fn withdraw_pool(&mut self, owner: usize, amount: u128) -> Option<()> {
        let is_open = self
            .offset()
            .is_some_and(|offset| offset < self.closes_at());
        let is_promised = is_open && !self.books.play.is_settled && !self.members().is_empty();
        let kept = if is_promised {
            self.bounty.min(self.books.pool)
        } else {
            0
        };
        require(amount + kept <= self.books.pool)?;
        self.books.pool -= amount;
        self.transfer(owner, amount as i128);
        Some(())
    }

    fn slash(&mut self, node: usize) {
        let (at, next) = (self.seat_of(node).unwrap(), self.round() + 1);
        let held = self.books.nodes.get_mut(&node).unwrap();
        held.stake -= PENALTY;
        if held.stake < PENALTY {
            self.books.seats[at].until = next;
        }
    }

    /// Those of `liable` that did not alert pay those that did.
    fn settle(&mut self, mut liable: Vec<usize>) {
        let alerters = self.books.play.alerters.clone();
        if alerters.is_empty() {
            return;
        }
        liable.retain(|node| !alerters.contains(node));
        liable.iter().for_each(|&node| self.slash(node));
        let (slashed, bounty) = (
            PENALTY * liable.len() as u128,
            self.bounty.min(self.books.pool),
        );
        let burned = if self.rules == (Rules::Lockstep { burns: true }) {
            slashed
        } else {
            0
        };
        let (prize, count) = (slashed - burned + bounty, alerters.len() as u128);
        for node in alerters {
            self.books.nodes.get_mut(&node).unwrap().rewards += prize / count;
        }
        self.books.pool = self.books.pool - bounty + prize % count;
        self.books.unburned += burned;
        self.books.play.is_settled = true;
    }

    fn fail_safe(&mut self, slash_absent: bool) {
        let mut absent = self.members();
        absent.retain(|node| !self.books.play.revealed.contains(node));
        if absent.is_empty() || self.books.is_silence_counted {
            return;
        }
        self.books.is_silence_counted = self.books.play.votes.is_empty();
        self.books.alerted_rounds.push(self.round());
        for node in absent.into_iter().filter(|_| slash_absent) {
            self.slash(node);
            self.books.pool += PENALTY;
        }
    }
}

// What a payroll can know of a node.
impl Model {
    pub fn acts_for(&self, sender: usize, node: usize) -> bool {
        let held = self.books.nodes.get(&node);
        sender == node || held.is_some_and(|held| held.signer == Some(sender))
    }

    pub fn is_on_duty(&self, node: usize) -> bool {
        self.offset().is_some() && self.members().contains(&node) && self.bond(node).is_some()
    }

    pub fn is_out_of_stake(&self, node: usize) -> bool {
        (self.books.nodes.get(&node)).is_some_and(|held| held.stake < PENALTY)
    }

    /// The height at which its notice runs out.
    pub fn leaves_at(&self, node: usize) -> Option<u64> {
        let until = self.books.seats[self.bond(node)?].until;
        (until < u64::MAX).then(|| self.start + until * self.period())
    }
}

// Alerts.
impl Model {
    fn may_act(&self, sender: usize, node: usize) -> Option<()> {
        require(self.acts_for(sender, node))?;
        require(self.offset().is_some() && self.members().contains(&node))
    }

    /// The members by slot.
    pub fn turns(&self) -> Vec<usize> {
        let members = self.members();
        (self.order)(self.round(), members.len())
            .into_iter()
            .map(|at| members[at])
            .collect()
    }

    /// The incident's id, if the evidence counts in this round.
    fn counts(&self, evidence: &Evidence) -> Option<u64> {
        let &Evidence::Incident { id, onset } = evidence else {
            return None;
        };
        require(onset + NOTICE_BLOCKS <= self.height - self.offset()?)?;
        require(
            self.books
                .paid
                .get(&id)
                .is_none_or(|&round| round == self.round()),
        )?;
        Some(id)
    }

    fn count(&mut self, node: usize, id: u64) {
        if self.books.play.alerters.is_empty() {
            self.books.alerted_rounds.push(self.round());
        }
        self.books.paid.insert(id, self.round());
        self.books.play.alerters.insert(node);
    }

    pub fn alert(&mut self, sender: usize, node: usize, evidence: &Evidence) -> Option<()> {
        self.may_act(sender, node)?;
        let (id, offset) = (self.counts(evidence)?, self.offset()?);
        match self.rules {
            Rules::Lockstep { .. } => {
                require(offset < 3 && !self.books.play.alerters.contains(&node))?;
                self.count(node, id);
            }
            Rules::Sequential => {
                let (turns, slot) = (self.turns(), offset as usize / 2);
                require(!self.books.play.is_settled && turns.get(slot) == Some(&node))?;
                self.count(node, id);
                self.settle(turns[..slot].to_vec());
            }
            Rules::CommitReveal { .. } => return None,
        }
        Some(())
    }

    pub fn commit(&mut self, sender: usize, node: usize, vote: &Vote) -> Option<()> {
        self.may_act(sender, node)?;
        require(matches!(self.rules, Rules::CommitReveal { .. }) && self.offset()? < 3)?;
        require(self.vote_of(node).is_none())?;
        self.books.play.votes.insert(node, vote.clone());
        self.books.is_silence_counted = false;
        Some(())
    }

    pub fn vote_of(&self, node: usize) -> Option<Vote> {
        self.books.play.votes.get(&node).cloned()
    }

    pub fn reveal(&mut self, sender: usize, node: usize, vote: &Vote) -> Option<()> {
        self.may_act(sender, node)?;
        require((3..9).contains(&self.offset()?) && self.vote_of(node)? == *vote)?;
        require(*vote != Some(Evidence::Garbage))?;
        require(self.books.play.revealed.insert(node))?;
        if let Some(id) = vote.as_ref().and_then(|evidence| self.counts(evidence)) {
            self.count(node, id);
        }
        Some(())
    }
}
