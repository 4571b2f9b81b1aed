//! What the watcher's threads share: the endpoints, the latest block, and how far to trust them.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use lookout_api::ExecuteMsg;

use super::question::Question;
use crate::chain::{Board, ChainError, Dispatcher, Heads, Msg, Rpc, Sender};
use crate::sync::lock;

/// While no duty is at stake, one block in this many is checked against a second endpoint.
const AUDIT_BLOCKS: u64 = 16;
/// For how many blocks the endpoints take turns to lead, after two have given different answers.
const DISPUTE_BLOCKS: u64 = 200;

pub(in crate::watch) struct Network {
    pub rpc: Rpc,
    pub heads: Arc<Heads>,
    pub dispatcher: Dispatcher,
    pub(super) state: Mutex<State>,
}

pub(super) struct State {
    /// The answers that showed the served block to exist.
    pub answers: (u64, Vec<(Question, Vec<u8>)>),
    /// The first height whose step may decide a duty.
    stake_height: u64,
    /// Where two endpoints last gave different answers, as a height and a sentence.
    dispute: Option<(u64, String)>,
}

impl Network {
    pub(super) fn new(sender: &Sender, contract: &str, poll: Duration) -> Result<Self, ChainError> {
        let rpc = sender.rpc().wary();
        let settle = Msg::execute(contract, &ExecuteMsg::Settle {}, vec![])?;
        let heads = Heads::follow(&rpc, poll);
        let dispatcher = Dispatcher::start(sender, &heads, settle);
        Ok(Self {
            dispatcher: dispatcher.inspect_err(|_| heads.close())?,
            rpc,
            heads,
            state: Mutex::new(State {
                answers: (0, Vec::new()),
                stake_height: 0,
                dispute: None,
            }),
        })
    }

    /// The latest block, or 0 before the first.
    pub fn height(&self) -> u64 {
        self.heads.board.read(|board| board.served())
    }

    /// How long ago the latest block was served.
    pub fn idle_time(&self) -> Duration {
        self.heads.board.read(Board::idle_time)
    }

    /// The latest block, once it is another than `done`; `None` after `timeout`.
    pub fn next_block(&self, done: u64, timeout: Duration) -> Option<u64> {
        let other = |board: &Board| Some(board.served()).filter(|height| *height != done);
        self.heads.board.wait(timeout, other)
    }

    /// As [`Self::next_block`], for a caller that gives up.
    pub fn require_block(&self, done: u64, timeout: Duration) -> Result<u64, ChainError> {
        self.next_block(done, timeout).ok_or_else(|| {
            let failures = self.rpc.endpoints().iter().map(|endpoint| {
                let fault = endpoint.fault();
                format!(
                    "{}: {}",
                    endpoint.url,
                    fault.as_deref().unwrap_or("no new block")
                )
            });
            let failures = failures.collect();
            ChainError::Unreachable { failures }
        })
    }

    /// Says from which height a duty may be at stake. From then on the watcher checks more, and rests less.
    pub fn expect_stake(&self, height: u64) {
        lock(&self.state).stake_height = height;
        let wait = (self.heads.board).read(|board| board.time_until(height.saturating_sub(1)));
        self.rpc.need_at(Instant::now() + wait);
    }

    pub fn is_at_stake(&self, height: u64) -> bool {
        height >= lock(&self.state).stake_height
    }

    pub(super) fn dispute(&self) -> Option<String> {
        let height = self.height();
        let dispute = lock(&self.state).dispute.clone();
        let (_, sentence) = dispute.filter(|(at, _)| at.abs_diff(height) < DISPUTE_BLOCKS)?;
        Some(sentence)
    }

    pub(super) fn fetch(
        self: &Arc<Self>,
        question: &Question,
        height: u64,
    ) -> Result<Vec<u8>, ChainError> {
        let before = self.rpc.lead_index();
        let answer = question.put(&self.rpc, height)?;
        // If the lead has changed meanwhile, either may have answered.
        let sources = BTreeSet::from([before, self.rpc.lead_index()]);
        self.audit(&sources, question, height, &answer);
        Ok(answer)
    }

    /// Puts the question to a second endpoint, in the background. One of `sources` gave the answer.
    pub(super) fn audit(
        self: &Arc<Self>,
        sources: &BTreeSet<usize>,
        question: &Question,
        height: u64,
        answer: &[u8],
    ) {
        let count = self.rpc.endpoints().len();
        if count == 1 || !(self.is_at_stake(height) || height.is_multiple_of(AUDIT_BLOCKS)) {
            return;
        }
        // In step with neither the audits of a quiet time, nor any round.
        let turn = (height + height / AUDIT_BLOCKS) as usize % (count - 1);
        for other in sources.iter().map(|source| (source + 1 + turn) % count) {
            let (network, sources) = (Arc::clone(self), sources.clone());
            let (question, answer) = (question.clone(), answer.to_vec());
            thread::spawn(move || {
                let opinion = network.second_opinion(other, &question, height);
                if opinion.is_some_and(|it| it != answer) {
                    network.note_dispute(&sources, other, height);
                }
            });
        }
    }

    /// Every node gives the same answer about one block. There is no telling who is right, so after a
    /// difference each has its say in turn.
    fn note_dispute(&self, sources: &BTreeSet<usize>, other: usize, height: u64) {
        let url = |index: &usize| self.rpc.endpoints()[*index].url.to_string();
        let sources = Vec::from_iter(sources.iter().filter(|it| **it != other).map(url));
        let (one, other) = (sources.join(" or "), url(&other));
        let sentence = format!("{one} and {other} gave different answers about block {height}");
        lock(&self.state).dispute = Some((height, sentence));
    }

    fn second_opinion(&self, index: usize, question: &Question, height: u64) -> Option<Vec<u8>> {
        let one = self.rpc.only(index);
        // An endpoint that is seldom polled has the block without having said so.
        self.heads.board.wait(self.heads.interval(), |board| {
            let sighting = &board.sightings[index];
            (sighting.claim() >= Some(height) || !sighting.is_subscribed()).then_some(())
        })?;
        let answer = question.put(&one, height).ok()?;
        one.lead().credit();
        Some(answer)
    }
}
