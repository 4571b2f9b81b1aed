//! Finding the latest block.
//!
//! A height is believed only once the endpoint that names it has given the contract's state there. Each
//! endpoint has a thread for that, so one that lies, fails or stalls holds up only itself. The leading
//! endpoint goes first, and whichever serves a block leads from then on.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use lookout_api::QueryMsg;
use lookout_api::response::RoundResponse;
use lookout_api::validator::ValidatorQuery;

use super::Network;
use super::question::Question;
use crate::chain::{Board, ChainError, Rpc, read_reply};
use crate::sync::lock;
use crate::watch::Post;

/// How much longer than it should need the leading endpoint gets, before another serves the block.
const HEAD_START: Duration = Duration::from_millis(40);
/// After this long, a served height that no endpoint names any more is given up.
const ABANDONED: Duration = Duration::from_secs(5);

type Answers = Vec<(Question, Vec<u8>)>;

/// The questions that show a block to exist. A step needs them anyway.
#[derive(Clone)]
pub(super) struct Anchors {
    /// If evidence comes from the chain.
    evidence: Option<Question>,
    /// Its answer names the height that it is about.
    round: Question,
}

impl Anchors {
    pub fn new(post: &Post, reads_evidence: bool) -> Result<Self, ChainError> {
        let evidence = Question::new(&post.config.params.validator, &ValidatorQuery::Evidence {})?;
        Ok(Self {
            evidence: reads_evidence.then_some(evidence),
            round: Question::new(&post.contract, &QueryMsg::Round {})?,
        })
    }

    /// One question is enough for a block that is not `in_doubt`.
    fn read(&self, one: &Rpc, height: u64, in_doubt: bool) -> Result<Answers, ChainError> {
        let round = || self.read_round(one, height);
        let Some(question) = &self.evidence else {
            return Ok(vec![round()?]);
        };
        let (evidence, checked) = thread::scope(|scope| {
            let checked = in_doubt.then(|| scope.spawn(round));
            (
                question.put(one, height),
                checked.and_then(|it| it.join().ok()),
            )
        });
        match evidence {
            Ok(answer) => [Ok((question.clone(), answer))]
                .into_iter()
                .chain(checked)
                .collect(),
            // The validator may be at fault, and the step will say so.
            Err(ChainError::Refused { .. }) => Ok(vec![checked.unwrap_or_else(round)?]),
            Err(error) => Err(error),
        }
    }

    fn read_round(&self, one: &Rpc, height: u64) -> Result<(Question, Vec<u8>), ChainError> {
        let answer = self.round.put(one, height)?;
        let RoundResponse { height: found, .. } = read_reply(&self.round.contract, &answer)?;
        if found < height {
            let reason = format!("it names block {height}, and answers about block {found}");
            return Err(ChainError::unreachable(reason));
        }
        Ok((self.round.clone(), answer))
    }
}

impl Network {
    pub(super) fn follow(self: &Arc<Self>, anchors: &Anchors) {
        for index in 0..self.rpc.endpoints().len() {
            let (network, anchors) = (Arc::clone(self), anchors.clone());
            thread::spawn(move || network.keep_serving(index, &anchors));
        }
    }

    /// Steps back from a height that no endpoint stands by, so that a false one does not last.
    pub fn abandon_false_height(&self) {
        if self.idle_time() < ABANDONED {
            return;
        }
        self.heads.board.change(|board| {
            let claims = board.sightings.iter().filter_map(|each| each.claim());
            if let Some(highest) = claims
                .max()
                .filter(|it| it.saturating_add(2) < board.served())
            {
                board.serve(highest);
            }
        });
    }

    fn keep_serving(self: &Arc<Self>, index: usize, anchors: &Anchors) -> Option<()> {
        let one = self.rpc.only(index);
        let news = |board: &Board| {
            board.sightings[index]
                .claim()
                .filter(|it| *it > board.served())
        };
        loop {
            let claim = self.heads.until(news)?;
            let is_served = |board: &Board| (board.served() >= claim).then_some(());
            if (self
                .heads
                .board
                .wait(self.deference(index, claim), is_served))
            .is_some()
            {
                continue;
            }
            let in_doubt = claim - 1 != self.height() || self.is_at_stake(claim);
            match anchors.read(&one, claim, in_doubt) {
                Ok(answers) => self.serve(index, claim, answers),
                Err(error) => {
                    one.blame(&error);
                    self.heads.sleep(one.lead().rest());
                }
            }
        }
    }

    /// How long this endpoint leaves a block to the others. A much quicker one hardly waits, and so
    /// comes to lead.
    fn deference(&self, index: usize, height: u64) -> Duration {
        if self.dispute().is_some() {
            let is_its_turn = height as usize % self.rpc.endpoints().len() == index;
            return self.heads.interval() * u32::from(!is_its_turn) / 2;
        }
        match index == self.rpc.lead_index() {
            true => Duration::ZERO,
            false => (self.rpc.usual()).min(2 * self.rpc.only(index).usual()) + HEAD_START,
        }
    }

    fn serve(self: &Arc<Self>, index: usize, height: u64, answers: Answers) {
        self.rpc.endpoints()[index].credit();
        let first = answers.first().cloned();
        let is_news = self.heads.board.change(|board| {
            let is_news = height > board.served();
            if is_news {
                (self.rpc).switch(self.rpc.lead_index(), index, "it served a block first");
                lock(&self.state).answers = (height, answers);
                board.serve(height);
            }
            is_news
        });
        if let Some((question, answer)) = first.filter(|_| is_news) {
            self.audit(&[index].into(), &question, height, &answer);
        }
    }
}
