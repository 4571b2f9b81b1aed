//! Which tricks the rogue plays and when, and what comes of them.

use std::collections::HashMap;

use cosmwasm_std::Binary;
use fastrand::Rng;
use lookout_api::config::Rules;
use lookout_state_validator::msg::ExecuteMsg;
use serde_json::Value;

use super::tricks::{Trick, Workshop};
use crate::chain::{Outcome, Tx};
use crate::history::{Tally, count};
use crate::terms::{one_in, pick};
use crate::world::{Purpose, Scene};

const TRICKS: [Trick; 6] = [
    Trick::LastMoment,
    Trick::Hoarded,
    Trick::Unpaid,
    Trick::Paid,
    Trick::Lapsed,
    Trick::Forged,
];
/// How many pieces of evidence it tries in a block.
const TRIES: usize = 3;

pub struct Trickster {
    /// It sends the validator a message in one of so many blocks. If that is seldom, the client is
    /// left to the watchers.
    meddling: u32,
    /// The trick behind each piece of evidence, by its base64.
    made: HashMap<String, Trick>,
    /// An advance that its commitment counts on, with the height for it.
    promise: Option<(u64, ExecuteMsg)>,
}

impl Trickster {
    pub fn new(rng: &mut Rng) -> Self {
        Self {
            meddling: pick(rng, &[8, 30, 1_000]),
            made: HashMap::new(),
            promise: None,
        }
    }

    pub fn suspects(
        &mut self,
        scene: &Scene,
        shop: &Workshop,
        purpose: Purpose,
        rng: &mut Rng,
    ) -> Vec<Binary> {
        let tries = match purpose {
            Purpose::Alert => TRIES,
            Purpose::Commitment => match one_in(rng, 3).then(|| self.promise(scene, shop, rng)) {
                Some(Some(evidence)) => return vec![evidence],
                _ => 1,
            },
            Purpose::Report => usize::from(one_in(rng, 5)),
        };
        let mut tricks = TRICKS;
        // The chance of a last moment is rare, so it is never passed over.
        rng.shuffle(&mut tricks[1..]);
        let make = |trick| Some(self.label(shop.evidence(trick, rng)?, trick));
        tricks.into_iter().filter_map(make).take(tries).collect()
    }

    /// Its message to the validator in the next block.
    pub fn meddle(&mut self, scene: &Scene, shop: &Workshop, rng: &mut Rng) -> Option<ExecuteMsg> {
        let next = scene.chain.height() + 1;
        match self.promise.take_if(|(height, _)| *height <= next) {
            Some((_, advance)) => Some(advance),
            None => one_in(rng, self.meddling).then(|| shop.meddle(rng))?,
        }
    }

    /// An id does not tell a forgery from a true proof of another block in its period, so this goes by
    /// the bytes.
    pub fn witness(&self, tx: &Tx, outcome: &Outcome, tally: &mut Tally) -> Result<(), String> {
        let trick = evidence_in(&tx.msg).and_then(|it| self.made.get(it));
        let Some(trick) = trick.filter(|_| tx.ticket.is_none()) else {
            return Ok(());
        };
        count(tally, trick.kind(), true);
        let mut events = outcome.result.iter().flatten();
        let is_proven = events.any(|it| it.ty == "wasm-lookout_proven");
        let is_reported = tx.msg.get("report").is_some() && outcome.result.is_ok();
        match trick {
            Trick::Forged if is_proven || is_reported => return Err("a forgery was taken".into()),
            Trick::LastMoment => count(tally, "paid at the last moment", is_proven),
            Trick::Hopeful => count(tally, "paid from a promised anchor", is_proven),
            _ => {}
        }
        Ok(())
    }

    /// The advance is sent around the first reveals, or never.
    fn promise(&mut self, scene: &Scene, shop: &Workshop, rng: &mut Rng) -> Option<Binary> {
        let Rules::CommitReveal(rules) = &scene.terms.rules else {
            return None;
        };
        let (evidence, advance) = shop.hope(rng)?;
        let height = scene.chain.height() + 2 + rng.u64(..=u64::from(rules.commit_blocks));
        self.promise = (!one_in(rng, 4)).then_some((height, advance));
        Some(self.label(evidence, Trick::Hopeful))
    }

    fn label(&mut self, evidence: Binary, trick: Trick) -> Binary {
        self.made.insert(evidence.to_base64(), trick);
        evidence
    }
}

fn evidence_in(msg: &Value) -> Option<&str> {
    let places = [
        "/alert/evidence",
        "/report/evidence",
        "/reveal/action/alert/evidence",
    ];
    places.into_iter().find_map(|it| msg.pointer(it)?.as_str())
}
