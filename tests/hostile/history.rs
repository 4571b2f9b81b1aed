//! One history, block by block, and the promises that are checked in each.

use std::collections::BTreeMap;

use lookout_api::event::Event;
use lookout_api::subscriber::Cause;
use lookout_circuit_breaker::msg as breaker;
use lookout_tests::node;

use crate::chain::{Chain, Tx};
use crate::deployment::keeper;
use crate::gas::{Manner, OUT_OF_GAS, PANIC};
use crate::honest::Honest;
use crate::notices::Notices;
use crate::owner;
use crate::rogue::Rogue;
use crate::stage::Stage;
use crate::terms::{Game, Terms};
use crate::world::{Scene, World};

/// How often each kind of thing happened.
pub type Tally = BTreeMap<&'static str, usize>;

pub fn count(tally: &mut Tally, kind: &'static str, times: impl Into<usize>) {
    let times = times.into();
    if times > 0 {
        *tally.entry(kind).or_default() += times;
    }
}

pub struct History<W> {
    stage: Stage,
    world: W,
    notices: Notices,
    rogue: Rogue,
}

impl<W: World> History<W> {
    pub fn new(game: Game, setup: W::Setup, seed: u64) -> Self {
        let (mut rng, mut chain) = (game.dice(seed), Chain::new());
        let mut terms = Terms::draw(game, seed, &mut rng);
        let (world, validator) = W::new(setup, &mut terms, &mut chain, &mut rng);
        let mut stage = Stage::new(terms, chain, &validator, rng);
        for number in Vec::from_iter(stage.terms.honest()) {
            stage.start_watcher(number, world.source());
        }
        Self {
            notices: Notices::new(&stage.terms, W::IS_BUSY),
            rogue: Rogue::new(&stage.terms),
            stage,
            world,
        }
    }

    pub fn step(&mut self, tally: &mut Tally) {
        self.fill_mempool(tally);
        if let Err(breach) = self.make_block(tally).and_then(|()| self.check(tally)) {
            self.stage.print_journal();
            let (height, terms) = (self.stage.height(), &self.stage.terms);
            panic!(
                "at height {height}, {breach}\n{terms:?} {}",
                self.world.describe()
            );
        }
    }

    /// Everyone acts on the latest block. The hostile are mostly the quickest.
    fn fill_mempool(&mut self, tally: &mut Tally) {
        self.world.act(&mut self.stage, tally);
        let (height, stage) = (self.stage.height(), &mut self.stage);
        let (waiting, rng) = (stage.chain.borrow().mempool.len(), &mut stage.rng);
        rng.shuffle(&mut stage.honest);
        for honest in &mut stage.honest {
            honest.step(height, |lag| self.world.report(lag));
        }
        let mut chain = stage.chain.borrow_mut();
        let scene = Scene {
            chain: &chain,
            deployment: &stage.deployment,
            terms: &stage.terms,
        };
        let mut hostile = self.rogue.act(&scene, &mut self.world, rng, tally);
        hostile.extend(self.world.mischief(&scene, rng));
        hostile.extend(owner::act(&chain, &stage.deployment, rng));
        for tx in hostile {
            let place = match rng.u32(..4) {
                0 => rng.usize(waiting..=chain.mempool.len()),
                _ => waiting,
            };
            chain.mempool.insert(place, tx);
        }
    }

    /// The world's change may come anywhere among the block's transactions.
    fn make_block(&mut self, tally: &mut Tally) -> Result<(), String> {
        let stage = &mut self.stage;
        let pace = stage.rng.u64(stage.terms.block_ms.clone());
        stage.chain.borrow_mut().open_block(pace);
        self.world.open_block(stage, tally);
        let before_change = stage.rng.usize(..=stage.chain.borrow().mempool.len());
        self.include(before_change, tally)?;
        self.world.change(&mut self.stage, tally);
        self.include(usize::MAX, tally)?;
        let mut chain = self.stage.chain.borrow_mut();
        count(tally, "full block", !chain.mempool.is_empty());
        chain.close_block();
        Ok(())
    }

    fn include(&mut self, most: usize, tally: &mut Tally) -> Result<(), String> {
        for _ in 0..most {
            let Some((tx, outcome)) = self.stage.chain.borrow_mut().include_next() else {
                break;
            };
            self.stage.note_outcome(&tx, &outcome);
            self.world.witness(&tx, &outcome, tally)?;
            let is_honest = tx.ticket.is_some();
            let has_burned = is_honest && outcome.has_burned;
            count(tally, "burn in an honest transaction", has_burned);
            let is_elsewhere = tx.contract != self.stage.deployment.protocol;
            count(tally, "burn in a report", has_burned && is_elsewhere);
            if W::IS_BUSY && is_honest && is_elsewhere {
                self.notices.yield_to_errand(self.stage.height());
            }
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
            Event::Proven {
                round,
                node: prover,
                incident,
            } => {
                self.world.prove(&self.stage, round, &incident)?;
                match prover == node(self.stage.terms.rogue) {
                    true => "rogue proof",
                    false => "honest proof",
                }
            }
            Event::Alerted {
                round,
                incident: Some(id),
                ..
            } => {
                self.notices.raise(round, self.stage.height());
                self.world.kind_of(&id)
            }
            Event::Alerted { .. } => "fail-safe",
            Event::NoticeFailed { subscriber, .. }
                if subscriber == self.stage.deployment.breaker
                    && tx.manner == Manner::Swallowing =>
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
            self.world.pause(id)?;
            let is_honest_report = tx.ticket.is_some() && tx.msg.get("report").is_some();
            count(tally, "pause on an honest report", is_honest_report);
        }
        Ok(())
    }

    /// The keeper resets the breaker as soon as it shows a proven incident. A fail-safe is left in
    /// place, where it must not hide the next.
    fn read_breaker(&mut self, tally: &mut Tally) -> Result<(), String> {
        let (mut chain, address) = (
            self.stage.chain.borrow_mut(),
            &self.stage.deployment.breaker,
        );
        let status: breaker::Status = chain.query(address, &breaker::QueryMsg::Status {});
        if let Some(notice) = (status.trip.notice).filter(|notice| notice.cause == Cause::Proven) {
            let blocks = self.notices.hear(notice.round, chain.height())?;
            count(tally, "notice retried to the breaker", blocks > 0);
            chain.force(&keeper(), address, &breaker::ExecuteMsg::Reset {}, &[]);
        }
        Ok(())
    }

    fn check(&mut self, tally: &mut Tally) -> Result<(), String> {
        let chain = self.stage.chain.borrow();
        for Honest { number, wealth, .. } in &mut self.stage.honest {
            let now = self.stage.deployment.wealth(&chain, &node(*number));
            if now < *wealth {
                return Err(format!("honest node {number} lost {}", *wealth - now));
            }
            *wealth = now;
        }
        self.notices.check(chain.height())?;
        self.world.check(&self.stage, tally)
    }
}
