//! What a history asks of the thing that its validator watches.

use cosmwasm_std::{Addr, Binary};
use fastrand::Rng;

use crate::chain::{Chain, Outcome, Tx};
use crate::deployment::Deployment;
use crate::history::Tally;
use crate::honest::Source;
use crate::stage::Stage;
use crate::terms::Terms;

/// What the rogue can see of the chain after a block.
pub struct Scene<'a> {
    pub chain: &'a Chain,
    pub deployment: &'a Deployment,
    pub terms: &'a Terms,
}

/// What the rogue wants evidence for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Alert,
    Commitment,
    Report,
}

/// The watched thing, the rogue's evidence about it, and the truth. An `Err` is a broken promise.
pub trait World: Sized {
    type Setup: Copy;

    /// The blocks of one history.
    const BLOCKS: u64;
    /// Whether reports and advances, which go before a notice's retry, can be due in every block.
    const IS_BUSY: bool = false;

    /// Deploys the validator, and gives its address.
    fn new(setup: Self::Setup, terms: &mut Terms, chain: &mut Chain, rng: &mut Rng)
    -> (Self, Addr);

    /// For a watcher that is about to start.
    fn source(&self) -> Source;

    /// The latest report, for a watcher whose source is so many seconds behind.
    fn report(&self, _lag: u64) -> Option<Binary> {
        None
    }

    /// After a block, and before any node acts on it.
    fn act(&mut self, stage: &mut Stage, tally: &mut Tally);

    /// Evidence for the rogue to try.
    fn suspects(
        &mut self,
        scene: &Scene,
        purpose: Purpose,
        rng: &mut Rng,
        tally: &mut Tally,
    ) -> Vec<Binary>;

    /// What the rogue sends to the validator itself.
    fn mischief(&mut self, _scene: &Scene, _rng: &mut Rng) -> Vec<Tx> {
        Vec::new()
    }

    /// Before a block's first transaction.
    fn open_block(&mut self, stage: &mut Stage, tally: &mut Tally);

    /// Once in each block, anywhere among its transactions.
    fn change(&mut self, stage: &mut Stage, tally: &mut Tally);

    fn witness(&mut self, _tx: &Tx, _outcome: &Outcome, _tally: &mut Tally) -> Result<(), String> {
        Ok(())
    }

    /// The protocol has taken a node's proof of `id`.
    fn prove(&mut self, stage: &Stage, round: u64, id: &str) -> Result<(), String>;

    /// The guardian has acted on `id`.
    fn pause(&mut self, id: &str) -> Result<(), String>;

    /// What a round's alert for `id` is counted as.
    fn kind_of(&self, id: &str) -> &'static str;

    /// Its own terms, for a failure's message.
    fn describe(&self) -> String {
        String::new()
    }

    /// After each block.
    fn check(&mut self, stage: &Stage, tally: &mut Tally) -> Result<(), String>;
}
