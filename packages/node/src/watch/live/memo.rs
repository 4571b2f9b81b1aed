//! The answers about one block. A question is asked once, and several can be under way together.

use std::collections::HashMap;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use super::Network;
use super::question::Question;
use crate::chain::ChainError;
use crate::sync::lock;

enum Answer {
    Awaited(JoinHandle<Result<Vec<u8>, ChainError>>),
    Known(Vec<u8>),
}

#[derive(Default)]
pub(super) struct Memo {
    height: u64,
    answers: HashMap<Question, Answer>,
}

impl Memo {
    pub fn prefetch(&mut self, network: &Arc<Network>, question: Question, height: u64) {
        self.turn_to(network, height);
        self.answers.entry(question).or_insert_with_key(|question| {
            let (network, question) = (Arc::clone(network), question.clone());
            Answer::Awaited(thread::spawn(move || network.fetch(&question, height)))
        });
    }

    /// A failure is not kept, so the question can be asked again.
    pub fn get(
        &mut self,
        network: &Arc<Network>,
        question: Question,
        height: u64,
    ) -> Result<Vec<u8>, ChainError> {
        self.turn_to(network, height);
        let earlier = (self.answers.remove(&question)).and_then(|answer| match answer {
            Answer::Known(answer) => Some(Ok(answer)),
            Answer::Awaited(thread) => thread.join().ok(),
        });
        let answer = earlier.unwrap_or_else(|| network.fetch(&question, height))?;
        self.answers.insert(question, Answer::Known(answer.clone()));
        Ok(answer)
    }

    fn turn_to(&mut self, network: &Network, height: u64) {
        if self.height == height {
            return;
        }
        let (served, answers) = lock(&network.state).answers.clone();
        let known = answers.into_iter().filter(|_| served == height);
        self.answers = (known.map(|(question, it)| (question, Answer::Known(it)))).collect();
        self.height = height;
    }
}
