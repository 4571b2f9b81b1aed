//! A world in which a state validator watches some balances, on its own chain or on another.

mod consensus;
mod rogue;
mod routes;
mod tricks;
mod truth;
mod vaults;
mod watched;

use cosmwasm_std::{Addr, Binary, Event};
use fastrand::Rng;
use lookout_state_validator::Timing;
use lookout_state_validator::msg::InstantiateMsg;
use lookout_tests::node;
use serde_json::json;

pub use self::consensus::Endpoint;
use self::rogue::Trickster;
use self::routes::Atlas;
use self::tricks::Workshop;
use self::truth::Truth;
pub use self::watched::Venue;
use self::watched::Watched;
use crate::chain::{Chain, Outcome, Tx};
use crate::deployment::stake;
use crate::gas::Manner;
use crate::history::{Tally, count};
use crate::honest::Source;
use crate::stage::Stage;
use crate::terms::{MAX_BLOCK_MS, Terms, one_in, pick};
use crate::world::{Purpose, Scene, World};

pub struct State {
    validator: Addr,
    timing: Timing,
    watched: Watched,
    truth: Truth,
    rogue: Trickster,
    /// The height of the highest anchor.
    anchored: u64,
    /// The honest node that has yet to stake.
    latecomer: Option<usize>,
    /// The height after which the watchers next restart.
    restart_at: Option<u64>,
}

impl World for State {
    type Setup = Venue;

    /// Each has signatures and proofs to check, which is slow without optimisation.
    const BLOCKS: u64 = 160;
    const IS_BUSY: bool = true;

    fn new(venue: Venue, terms: &mut Terms, chain: &mut Chain, rng: &mut Rng) -> (Self, Addr) {
        terms.latecomer = rng.choice(Vec::from_iter(terms.honest()));
        let (timing, watched) = (draw_timing(terms, rng), Watched::new(venue, chain, rng));
        let anchored = watched.consensus.read().unwrap().height();
        let checkpoint = watched.consensus.read().unwrap().block(anchored).try_into();
        let checkpoint = checkpoint.unwrap();
        let msg = InstantiateMsg::new(vaults::conditions(), checkpoint, timing);
        let validator = chain.deploy(lookout_tests::Watched::code(), &msg);
        let state = Self {
            validator: validator.clone(),
            timing,
            watched,
            truth: Truth::new(timing, venue == Venue::Own),
            rogue: Trickster::new(rng),
            anchored,
            latecomer: terms.latecomer,
            restart_at: None,
        };
        (state, validator)
    }

    fn source(&self) -> Source {
        Source::Blocks(Endpoint::new(&self.watched.consensus))
    }

    /// Nodes come and restart soon after a breach has ended, when only a scan back can find it.
    fn act(&mut self, stage: &mut Stage, tally: &mut Tally) {
        let height = stage.height();
        if std::mem::take(&mut self.watched.has_mended) && one_in(&mut stage.rng, 2) {
            (self.restart_at).get_or_insert(height + stage.rng.u64(2..12));
        }
        if self.restart_at.take_if(|at| *at <= height).is_none() {
            return;
        }
        match self.latecomer.take_if(|_| stage.rng.bool()) {
            Some(number) => self.join(number, stage, tally),
            None => restart_one(stage, tally),
        }
    }

    fn suspects(
        &mut self,
        scene: &Scene,
        purpose: Purpose,
        rng: &mut Rng,
        _: &mut Tally,
    ) -> Vec<Binary> {
        self.in_workshop(scene, |rogue, shop| {
            rogue.suspects(scene, shop, purpose, rng)
        })
    }

    fn mischief(&mut self, scene: &Scene, rng: &mut Rng) -> Vec<Tx> {
        let msg = self.in_workshop(scene, |rogue, shop| rogue.meddle(scene, shop, rng));
        Vec::from_iter(msg.map(|msg| Tx {
            sender: node(scene.terms.rogue),
            contract: self.validator.clone(),
            msg: json!(msg),
            manner: Manner::Plain,
            ticket: None,
        }))
    }

    fn open_block(&mut self, stage: &mut Stage, tally: &mut Tally) {
        let known = self.truth.facts.len();
        (self.watched).open_block(
            &mut stage.chain.borrow_mut(),
            &mut self.truth,
            &mut stage.rng,
            tally,
        );
        let new = self.truth.facts[known..].iter();
        let new = Vec::from_iter(new.map(|it| format!("{} under header {}", it.id, it.header)));
        if !new.is_empty() {
            stage.note(new.join(", "));
        }
    }

    fn change(&mut self, stage: &mut Stage, tally: &mut Tally) {
        (self.watched).change(&mut stage.chain.borrow_mut(), &mut stage.rng, tally);
    }

    fn witness(&mut self, tx: &Tx, outcome: &Outcome, tally: &mut Tally) -> Result<(), String> {
        if tx.contract != self.validator {
            return self.rogue.witness(tx, outcome, tally);
        }
        let is_freeze = tx.msg.get("freeze").is_some();
        let events = outcome.result.iter().flatten();
        let heights = Vec::from_iter(events.filter_map(anchored_height));
        self.anchored = heights.iter().copied().fold(self.anchored, u64::max);
        let anchors = heights.len();
        count(tally, "false freeze sent", is_freeze);
        count(tally, "honest advance", tx.ticket.is_some() && anchors > 0);
        count(
            tally,
            "rogue anchor",
            if tx.ticket.is_none() { anchors } else { 0 },
        );
        match is_freeze && (tx.ticket.is_some() || outcome.result.is_ok()) {
            true => Err("headers that do not conflict were taken for a conflict".into()),
            false => Ok(()),
        }
    }

    fn prove(&mut self, stage: &Stage, round: u64, id: &str) -> Result<(), String> {
        self.truth.prove(id, round, stage.chain.borrow().time())
    }

    fn pause(&mut self, id: &str) -> Result<(), String> {
        self.truth.pause(id)
    }

    fn kind_of(&self, _: &str) -> &'static str {
        "breach proven"
    }

    fn check(&mut self, stage: &Stage, tally: &mut Tally) -> Result<(), String> {
        self.require_trust(stage)?;
        self.truth.check(stage, tally)
    }

    fn describe(&self) -> String {
        format!("{:?}", self.timing)
    }
}

impl State {
    /// Nothing brings back a client that has expired.
    fn require_trust(&self, stage: &Stage) -> Result<(), String> {
        let anchor = self
            .watched
            .consensus
            .read()
            .unwrap()
            .trusted(self.anchored);
        let expiry = anchor
            .time()
            .plus_seconds(self.timing.trusting_period_seconds.into());
        match stage.chain.borrow().time() < expiry {
            true => Ok(()),
            false => Err(format!(
                "the client has expired at anchor {}",
                self.anchored
            )),
        }
    }

    fn join(&self, number: usize, stage: &mut Stage, tally: &mut Tally) {
        stake(
            &mut stage.chain.borrow_mut(),
            &stage.deployment.protocol,
            number,
        );
        stage.start_watcher(number, self.source());
        stage.note(format!("node {number} joins"));
        count(tally, "late join", true);
    }

    fn in_workshop<T>(
        &mut self,
        scene: &Scene,
        work: impl FnOnce(&mut Trickster, &Workshop) -> T,
    ) -> T {
        let consensus = self.watched.consensus.read().unwrap();
        let shop = Workshop {
            atlas: Atlas::new(&consensus, scene.chain, &self.validator),
            truth: &self.truth,
            now: scene.chain.time(),
        };
        work(&mut self.rogue, &shop)
    }
}

fn anchored_height(event: &Event) -> Option<u64> {
    let height = event.attributes.iter().find(|it| it.key == "height")?;
    (event.ty == "wasm-lookout_state_anchored").then(|| height.value.parse().unwrap())
}

fn restart_one(stage: &mut Stage, tally: &mut Tally) {
    let honest = stage
        .honest
        .swap_remove(stage.rng.usize(..stage.honest.len()));
    stage.note(format!("node {} restarts", honest.number));
    stage.honest.push(honest.restart(&stage.deployment));
    count(tally, "restart", true);
}

/// The maximum age is about the least that `lookout` does not warn of, and the trusting period the
/// least that the contract takes.
fn draw_timing(terms: &Terms, rng: &mut Rng) -> Timing {
    let longest_wait = (terms.period + terms.notice + terms.windows) * MAX_BLOCK_MS / 1000;
    let max_age = longest_wait as u32 + pick(rng, &[1, 1, 10, 25]);
    let period = pick(rng, &[10, 25, 40, max_age, 3 * max_age]);
    let mut timing = Timing::new(period, max_age, 3 * max_age);
    timing.onset_step_seconds = pick(rng, &[4, 4, 10]);
    timing
}
