//! One random history: what happens next, and how it ends.

use std::collections::BTreeMap;

use fastrand::Rng;
use lookout_api::ExecuteMsg;
use lookout_tests::{MockSubscriber, Protocol, node};

use crate::model::{Evidence, PENALTY, Rules, Vote};
use crate::payday::Payday;
use crate::world::{NODES, OWNER, Terms, World};

/// In half of the histories, this node stakes first and then does only its duty.
const HONEST: usize = 1;
const HONEST_STAKE: u128 = 2 * PENALTY;

/// How often each kind of step was accepted.
pub type Tally = BTreeMap<&'static str, u64>;

pub struct History {
    world: World,
    payday: Payday,
    random: Rng,
    has_honest_node: bool,
    /// The evidence that everyone knows. The newest is last.
    known: Vec<Evidence>,
    flaky: MockSubscriber,
}

impl History {
    pub fn new(protocol: Protocol, is_attested: bool, seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut world = World::new(&Terms {
            protocol,
            is_attested,
            bounty: [0, 31, 250][random.usize(..3)],
            max_nodes: random.usize(2..=6),
            is_allowlisted: random.usize(..4) == 0,
        });
        let has_honest_node = random.bool();
        if has_honest_node {
            let expected = world.model.stake(HONEST, HONEST_STAKE);
            world.send(HONEST, ExecuteMsg::Stake {}, HONEST_STAKE, expected);
        }
        Self {
            payday: Payday::new(&mut world, Rng::with_seed(!seed)),
            flaky: world.suite.new_subscriber(),
            known: vec![Evidence::Incident { id: 0, onset: 1 }],
            world,
            random,
            has_honest_node,
        }
    }

    pub fn step(&mut self, tally: &mut Tally) {
        let (kind, is_accepted) = match self.random.u32(..100) {
            0..22 => ("time", self.pass_time()),
            22..27 => ("incident", self.begin_incident()),
            27..62 => self.take_part(),
            62..88 => self.manage_stake(),
            88..91 => (
                "settle",
                self.world.send(OWNER, ExecuteMsg::Settle {}, 0, Some(())),
            ),
            _ => self.operate(),
        };
        for (kind, is_accepted) in [(kind, is_accepted), self.payday.step(&mut self.world)] {
            *tally.entry(kind).or_default() += u64::from(is_accepted);
        }
        self.world.compare();
        if self.has_honest_node {
            assert_eq!(
                self.world.suite.node(HONEST).stake.u128(),
                HONEST_STAKE,
                "the honest node paid"
            );
        }
    }

    /// Everyone leaves with what the model says that they are owed, and nothing stays behind.
    pub fn finish(mut self, tally: &mut Tally) {
        self.has_honest_node = false;
        for number in 1..=NODES {
            let expected = self.world.model.unstake(number);
            self.world.send(number, ExecuteMsg::Unstake {}, 0, expected);
        }
        self.pass(48);
        self.payday.close(&mut self.world);
        self.pass(self.payday.wages.epoch_blocks);
        self.payday.finish(&mut self.world);
        let World { model, .. } = &self.world;
        let (staked, pool) = (
            Vec::from_iter(model.books.nodes.keys().copied()),
            model.books.pool,
        );
        for number in staked {
            let expected = self.world.model.withdraw(number);
            assert!(
                self.world
                    .send(number, ExecuteMsg::Withdraw {}, 0, expected)
            );
        }
        assert!(pool == 0 || self.withdraw_pool(pool));
        self.world.send(OWNER, ExecuteMsg::Settle {}, 0, Some(()));
        self.world.compare();

        let World {
            suite,
            model,
            breaker,
            ..
        } = &self.world;
        assert_eq!(suite.balance(&suite.contract), 0);
        let notified = Vec::from_iter(suite.notices(breaker).iter().map(|notice| notice.round));
        assert_eq!(notified, model.books.alerted_rounds);
        *tally.entry("alerted round").or_default() += notified.len() as u64;
    }

    /// Any node but the honest one.
    fn anyone(&mut self) -> usize {
        self.random
            .usize(1 + usize::from(self.has_honest_node)..=NODES)
    }

    fn pass_time(&mut self) -> bool {
        let blocks = match self.random.u32(..40) {
            0 if !self.has_honest_node => self.random.u64(100..2000),
            0..4 => self.random.u64(4..40),
            _ => self.random.u64(1..=3),
        };
        self.pass(blocks);
        true
    }

    fn pass(&mut self, blocks: u64) {
        for _ in 0..blocks {
            self.world.model.next_block();
            if self.has_honest_node {
                self.do_honest_duty();
            }
            self.payday.wages.next_block(&self.world.model);
        }
        self.world.catch_up();
    }

    /// It alerts whenever `check_alert` lets it, in the first block of each of its windows.
    fn do_honest_duty(&mut self) {
        let (world, model) = (&self.world, &self.world.model);
        let is_due = match (model.rules, model.offset()) {
            (Rules::Sequential, Some(at)) => {
                at % 2 == 0 && model.turns().get(at as usize / 2) == Some(&HONEST)
            }
            (Rules::CommitReveal { .. }, at) => matches!(at, Some(0 | 3)),
            (_, at) => at == Some(0),
        };
        if !is_due {
            return;
        }
        let (rules, committed) = (world.model.rules, world.model.vote_of(HONEST));
        self.world.catch_up();
        let world = &mut self.world;
        let counts = |evidence: &&Evidence| {
            world
                .suite
                .check_alert(HONEST, &world.bytes(evidence), None)
                .is_ok()
        };
        let vote = self.known.iter().find(counts).cloned();
        assert!(match (rules, committed, vote) {
            (Rules::CommitReveal { .. }, Some(vote), _) => world.reveal(HONEST, HONEST, &vote),
            (Rules::CommitReveal { .. }, None, vote) => world.commit(HONEST, HONEST, &vote),
            (_, _, vote) => vote.is_none_or(|evidence| world.alert(HONEST, HONEST, &evidence)),
        });
    }

    /// Sometimes it is only new evidence of an incident that is already known.
    fn begin_incident(&mut self) -> bool {
        let onset = self.world.model.height;
        let id = match self.known.last() {
            Some(&Evidence::Incident { id, .. }) if self.random.u32(..4) == 0 => id,
            _ => onset,
        };
        self.known.push(Evidence::Incident { id, onset });
        self.known.drain(..self.known.len().saturating_sub(3));
        true
    }

    fn evidence(&mut self) -> Evidence {
        match self.random.u32(..10) {
            0 => Evidence::Garbage,
            _ => self.known[self.random.usize(..self.known.len())].clone(),
        }
    }

    fn vote(&mut self) -> Vote {
        self.random.bool().then(|| self.evidence())
    }

    /// Mostly by a node whose turn it is, and in the right phase; sometimes not.
    fn take_part(&mut self) -> (&'static str, bool) {
        let (mut number, is_careful) = (self.anyone(), self.random.u32(..5) > 0);
        let model = &self.world.model;
        let (rules, offset) = (model.rules, model.offset().unwrap_or(0));
        let fitting = match rules {
            Rules::Sequential => model.turns().get(offset as usize / 2).copied(),
            _ => self.random.choice(model.members()),
        };
        if let Some(fitting) =
            fitting.filter(|&it| is_careful && !(self.has_honest_node && it == HONEST))
        {
            number = fitting;
        }
        let signer = model.books.nodes.get(&number).and_then(|held| held.signer);
        let committed = model.vote_of(number).filter(|_| is_careful);
        let sender = match self.random.u32(..10) {
            0 => self.anyone(),
            1..4 => signer.unwrap_or(number),
            _ => number,
        };
        let (evidence, vote) = (self.evidence(), self.vote());
        match rules {
            Rules::CommitReveal { .. } if (offset < 3) != (self.random.u32(..10) == 0) => {
                ("commit", self.world.commit(sender, number, &vote))
            }
            Rules::CommitReveal { .. } => (
                "reveal",
                self.world
                    .reveal(sender, number, &committed.unwrap_or(vote)),
            ),
            _ => ("alert", self.world.alert(sender, number, &evidence)),
        }
    }

    fn manage_stake(&mut self) -> (&'static str, bool) {
        let (number, other) = (self.anyone(), self.anyone());
        let amount = [1, 99, 100, 150, 200, 399, 4000][self.random.usize(..7)];
        let signer = self.random.bool().then_some(other);
        let model = &mut self.world.model;
        let (kind, msg, amount, expected) = match self.random.u32(..13) {
            0..5 => (
                "stake",
                ExecuteMsg::Stake {},
                amount,
                model.stake(number, amount),
            ),
            5..7 => ("unstake", ExecuteMsg::Unstake {}, 0, model.unstake(number)),
            7..10 => (
                "withdraw",
                ExecuteMsg::Withdraw {},
                0,
                model.withdraw(number),
            ),
            10..12 => ("claim", ExecuteMsg::Claim {}, 0, model.claim(number)),
            _ => {
                let msg = ExecuteMsg::SetSigner {
                    signer: signer.map(|signer| node(signer).into()),
                };
                ("signer", msg, 0, model.set_signer(number, signer))
            }
        };
        (kind, self.world.send(number, msg, amount, expected))
    }

    fn operate(&mut self) -> (&'static str, bool) {
        let amount = self.random.u128(1..300);
        match self.random.u32(..8) {
            0..2 => {
                let expected = self.world.model.fund(OWNER, amount);
                (
                    "fund",
                    self.world
                        .send(OWNER, ExecuteMsg::Fund {}, amount, expected),
                )
            }
            2 => ("withdraw pool", self.withdraw_pool(amount)),
            3 => {
                // Everything, or everything but the bounty: the two edges.
                let model = &self.world.model;
                let kept = if self.random.bool() { model.bounty } else { 0 };
                (
                    "withdraw pool",
                    self.withdraw_pool(model.books.pool.saturating_sub(kept).max(1)),
                )
            }
            4 => ("allowlist", self.change_allowlist()),
            _ => ("subscriber", self.meddle_with_subscriber()),
        }
    }

    fn withdraw_pool(&mut self, amount: u128) -> bool {
        let expected = self.world.model.withdraw_pool(OWNER, amount);
        let msg = ExecuteMsg::WithdrawPool {
            amount: amount.into(),
            recipient: None,
        };
        self.world.send(OWNER, msg, 0, expected)
    }

    /// The owner may strike off the honest node too.
    fn change_allowlist(&mut self) -> bool {
        let (added, removed) = (self.random.usize(1..=NODES), self.random.usize(1..=NODES));
        let allowlist = self
            .world
            .model
            .allowlist
            .as_mut()
            .filter(|_| added != removed);
        let expected = allowlist.map(|allowed| {
            allowed.insert(added);
            allowed.remove(&removed);
        });
        let [add, remove] = [added, removed].map(|number| vec![node(number).into()]);
        self.world.send(
            OWNER,
            ExecuteMsg::UpdateAllowlist { add, remove },
            0,
            expected,
        )
    }

    fn meddle_with_subscriber(&mut self) -> bool {
        self.flaky.set_failing(self.random.bool());
        let World { suite, model, .. } = &mut self.world;
        let sent = match (self.random.u32(..4), model.books.alerted_rounds.last()) {
            (0, _) => {
                let address = self.flaky.address.to_string();
                suite.send(
                    &lookout_tests::owner(),
                    &ExecuteMsg::RemoveSubscriber { address },
                )
            }
            (1, Some(&round)) => suite.retry_notice(round, &self.flaky),
            _ => suite.add_subscriber(&self.flaky, self.random.u64(1..500_000)),
        };
        self.world.note(sent)
    }
}
