//! One history, block by block, and the promises that are checked in each.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use cosmwasm_std::Addr;
use fastrand::Rng;
use lookout_api::event::Event;
use lookout_api::subscriber::Cause;
use lookout_circuit_breaker::msg as breaker;
use lookout_tests::node;

use crate::chain::{Chain, Outcome, Tx};
use crate::deployment::{Deployment, keeper};
use crate::gas::{Manner, OUT_OF_GAS, PANIC};
use crate::honest::Honest;
use crate::market::Market;
use crate::owner;
use crate::relay::Relay;
use crate::rogue::{Rogue, Scene};
use crate::terms::{Game, Terms};
use crate::truth::{Fault, Truth};

/// How many lines of the journal a failure shows.
const JOURNAL_LINES: usize = 100;

/// How often each kind of thing happened.
pub type Tally = BTreeMap<&'static str, usize>;

pub fn count(tally: &mut Tally, kind: &'static str, times: impl Into<usize>) {
    let times = times.into();
    if times > 0 {
        *tally.entry(kind).or_default() += times;
    }
}

pub struct History {
    rng: Rng,
    terms: Terms,
    chain: Rc<RefCell<Chain>>,
    deployment: Deployment,
    market: Market,
    relay: Relay,
    truth: Truth,
    rogue: Rogue,
    honest: Vec<Honest>,
    journal: VecDeque<String>,
}

impl History {
    pub fn new(game: Game, seed: u64) -> Self {
        let (mut rng, mut chain) = (game.dice(seed), Chain::new());
        let terms = Terms::draw(game, seed, &mut rng);
        let market = Market::new(chain.second(), terms.is_cross);
        let relay = Relay::new(&terms, &market, &mut rng);
        let deployment = Deployment::new(&mut chain, &terms, &relay.reference_data(), &mut rng);
        owner::begin(&mut chain, &deployment, &mut rng);
        let chain = Rc::new(RefCell::new(chain));
        let start = |number| Honest::start(number, &chain, &deployment, &terms, rng.u64(..3));
        Self {
            honest: terms.honest().map(start).collect(),
            truth: Truth::new(&terms),
            rogue: Rogue::new(&terms),
            journal: VecDeque::new(),
            rng,
            terms,
            chain,
            deployment,
            market,
            relay,
        }
    }

    pub fn step(&mut self, tally: &mut Tally) {
        self.fill_mempool(tally);
        if let Err(breach) = self.make_block(tally).and_then(|()| self.check(tally)) {
            self.journal.iter().for_each(|line| println!("{line}"));
            panic!("at height {}, {breach}\n{:?}", self.height(), self.terms);
        }
    }

    fn height(&self) -> u64 {
        self.chain.borrow().height()
    }

    /// Everyone acts on the latest block. The hostile are mostly the quickest.
    fn fill_mempool(&mut self, tally: &mut Tally) {
        let (height, rng) = (self.height(), &mut self.rng);
        self.relay.act(height, &self.market, rng);
        let waiting = self.chain.borrow().mempool.len();
        rng.shuffle(&mut self.honest);
        for honest in &mut self.honest {
            honest.step(height, &self.market);
        }
        let mut chain = self.chain.borrow_mut();
        let scene = Scene {
            chain: &chain,
            deployment: &self.deployment,
            terms: &self.terms,
            market: &self.market,
            relay: &self.relay,
        };
        let mut hostile = self.rogue.act(&scene, rng, tally);
        hostile.extend(owner::act(&chain, &self.deployment, rng));
        for tx in hostile {
            let place = match rng.u32(..4) {
                0 => rng.usize(waiting..=chain.mempool.len()),
                _ => waiting,
            };
            chain.mempool.insert(place, tx);
        }
    }

    /// The feed's update may come anywhere among the block's transactions.
    fn make_block(&mut self, tally: &mut Tally) -> Result<(), String> {
        let pace = self.rng.u64(self.terms.block_ms.clone());
        self.chain.borrow_mut().open_block(pace);
        (self.market).run_to(self.chain.borrow().second(), &mut self.rng);
        (self.truth).observe(self.height(), &self.relay, &self.market);
        let before_update = self.rng.usize(..=self.chain.borrow().mempool.len());
        self.include(before_update, tally)?;
        self.update_feed(tally);
        self.include(usize::MAX, tally)?;
        let mut chain = self.chain.borrow_mut();
        count(tally, "full block", !chain.mempool.is_empty());
        chain.close_block();
        Ok(())
    }

    fn update_feed(&mut self, tally: &mut Tally) {
        let height = self.height();
        if !self.relay.land(height) {
            return;
        }
        let data = self.relay.reference_data();
        (self.chain.borrow_mut()).force(&keeper(), &self.deployment.feed, &data, &[]);
        self.truth.observe(height, &self.relay, &self.market);
        let elapsed = height.checked_sub(self.deployment.start);
        let is_open = elapsed.is_some_and(|blocks| blocks % self.terms.period < self.terms.windows);
        count(tally, "update in a window", is_open);
        self.note(format!("the feed says {data}"));
    }

    fn include(&mut self, most: usize, tally: &mut Tally) -> Result<(), String> {
        for _ in 0..most {
            let Some((tx, outcome)) = self.chain.borrow_mut().include_next() else {
                break;
            };
            self.note(self.describe(&tx, &outcome));
            let is_honest = tx.ticket.is_some();
            let has_burned = is_honest && outcome.has_burned;
            count(tally, "burn in an honest transaction", has_burned);
            let is_report = tx.contract != self.deployment.protocol;
            count(tally, "burn in a report", has_burned && is_report);
            match outcome.result {
                Ok(events) => {
                    self.witness_guardian(&tx, &events, tally)?;
                    let events = events.iter().filter_map(|raw| Event::parse(raw).unwrap());
                    for event in events {
                        self.witness(&tx, event, tally)?;
                    }
                    self.read_breaker(tally)?;
                }
                Err(log) => {
                    let duties = ["alert", "commit", "reveal"];
                    let msg = tx.msg.pointer("/without_notices/msg").unwrap_or(&tx.msg);
                    let is_duty = duties.iter().any(|duty| msg.get(duty).is_some());
                    count(
                        tally,
                        "duty aborted",
                        is_honest && is_duty && log.contains(PANIC),
                    );
                    let kind = match is_duty {
                        true => "duty out of gas",
                        false => "chore out of gas",
                    };
                    count(tally, kind, is_honest && log.contains(OUT_OF_GAS));
                }
            }
        }
        Ok(())
    }

    fn witness(&mut self, tx: &Tx, event: Event, tally: &mut Tally) -> Result<(), String> {
        let kind = match event {
            Event::Proven { node, incident, .. } => {
                self.truth.prove(Fault::named(&incident))?;
                match self.number_of(&node) == Some(self.terms.rogue) {
                    true => "rogue proof",
                    false => "honest proof",
                }
            }
            Event::Alerted {
                round,
                incident: Some(id),
                ..
            } => {
                self.truth.raise(round, self.height());
                match Fault::named(&id) {
                    Fault::Outage(_) => "outage proven",
                    Fault::Deviation(_) => "deviation proven",
                }
            }
            Event::Alerted { .. } => "fail-safe",
            Event::NoticeFailed { subscriber, .. }
                if subscriber == self.deployment.breaker && tx.manner == Manner::Swallowing =>
            {
                "notice swallowed"
            }
            Event::PoolWithdrawn { .. } => "pool withdrawn",
            _ => return Ok(()),
        };
        count(tally, kind, true);
        Ok(())
    }

    /// The guardian has one action, so the last word on an id in a transaction is what came of it.
    fn witness_guardian(
        &mut self,
        tx: &Tx,
        events: &[cosmwasm_std::Event],
        tally: &mut Tally,
    ) -> Result<(), String> {
        let last_words = events.iter().filter_map(|event| {
            let word = event.ty.strip_prefix("wasm-lookout_guardian_")?;
            let id = event.attributes.iter().find(|it| it.key == "incident")?;
            Some((&id.value, word))
        });
        for (id, word) in BTreeMap::from_iter(last_words) {
            if word == "failed" {
                count(tally, "action swallowed", true);
                continue;
            }
            self.truth.pause(Fault::named(id))?;
            let is_honest_report = tx.ticket.is_some() && tx.msg.get("report").is_some();
            count(tally, "pause on an honest report", is_honest_report);
        }
        Ok(())
    }

    /// The keeper resets the breaker as soon as it shows a proven incident. A fail-safe is left in
    /// place, where it must not hide the next.
    fn read_breaker(&mut self, tally: &mut Tally) -> Result<(), String> {
        let (mut chain, address) = (self.chain.borrow_mut(), &self.deployment.breaker);
        let status: breaker::Status = chain.query(address, &breaker::QueryMsg::Status {});
        if let Some(notice) = (status.trip.notice).filter(|notice| notice.cause == Cause::Proven) {
            let blocks = self.truth.hear(notice.round, chain.height())?;
            count(tally, "notice retried to the breaker", blocks > 0);
            chain.force(&keeper(), address, &breaker::ExecuteMsg::Reset {}, &[]);
        }
        Ok(())
    }

    fn check(&mut self, tally: &mut Tally) -> Result<(), String> {
        let chain = self.chain.borrow();
        for Honest { number, wealth, .. } in &mut self.honest {
            let now = self.deployment.wealth(&chain, &node(*number));
            if now < *wealth {
                return Err(format!("honest node {number} lost {}", *wealth - now));
            }
            *wealth = now;
        }
        if let Some(fault) = self.truth.unguarded(chain.height()) {
            return Err(format!("{fault:?} stands, and nothing is paused"));
        }
        let lasting = self.truth.check_deadlines(chain.height())?;
        count(tally, "lasting incident", lasting);
        Ok(())
    }

    fn number_of(&self, address: &Addr) -> Option<usize> {
        (1..=self.terms.nodes).find(|number| node(*number) == *address)
    }

    fn describe(&self, tx: &Tx, outcome: &Outcome) -> String {
        let number = self.number_of(&tx.sender);
        let sender = number.map_or("the owner".into(), |number| format!("node {number}"));
        let asked = tx.ticket.map_or(outcome.gas_used, |it| it.gas_limit);
        let result = match &outcome.result {
            Ok(events) => {
                let names = events.iter().map(|event| event.ty.as_str());
                let names = names.filter_map(|name| name.strip_prefix("wasm-lookout_"));
                Vec::from_iter(names).join(" ")
            }
            Err(log) => log.lines().last().unwrap_or_default().into(),
        };
        let (msg, used) = (tx.msg.to_string(), outcome.gas_used);
        format!("{sender} sends {msg:.60} for {used} of {asked} gas: {result:.200}")
    }

    fn note(&mut self, line: String) {
        let (height, second) = (self.height(), self.market.now());
        self.journal.push_back(format!("{height} {second} {line}"));
        if self.journal.len() > JOURNAL_LINES {
            self.journal.pop_front();
        }
    }
}
