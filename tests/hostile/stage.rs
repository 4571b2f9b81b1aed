//! What every history has, whatever its validator watches.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use cosmwasm_std::Addr;
use fastrand::Rng;
use lookout_tests::node;

use crate::chain::{Chain, Outcome, Tx};
use crate::deployment::Deployment;
use crate::honest::{Honest, Source};
use crate::owner;
use crate::terms::Terms;

/// How many lines of the journal a failure shows.
const JOURNAL_LINES: usize = 150;

pub struct Stage {
    pub rng: Rng,
    pub terms: Terms,
    pub chain: Rc<RefCell<Chain>>,
    pub deployment: Deployment,
    pub honest: Vec<Honest>,
    journal: VecDeque<String>,
}

impl Stage {
    /// No watcher runs yet.
    pub fn new(terms: Terms, mut chain: Chain, validator: &Addr, mut rng: Rng) -> Self {
        let deployment = Deployment::new(&mut chain, &terms, validator, &mut rng);
        owner::begin(&mut chain, &deployment, &mut rng);
        Self {
            rng,
            terms,
            chain: Rc::new(RefCell::new(chain)),
            deployment,
            honest: Vec::new(),
            journal: VecDeque::new(),
        }
    }

    pub fn height(&self) -> u64 {
        self.chain.borrow().height()
    }

    /// The current block's round, and how many of that round's blocks came before it.
    pub fn place(&self) -> Option<(u64, u64)> {
        let elapsed = self.height().checked_sub(self.deployment.start)?;
        Some((elapsed / self.terms.period, elapsed % self.terms.period))
    }

    pub fn start_watcher(&mut self, number: usize, source: Source) {
        let lag = self.rng.u64(..3);
        let honest = Honest::start(number, &self.chain, &self.deployment, source, lag);
        self.honest.push(honest);
    }

    pub fn note_outcome(&mut self, tx: &Tx, outcome: &Outcome) {
        let number = (1..=self.terms.nodes).find(|number| node(*number) == tx.sender);
        let sender = number.map_or("the owner".into(), |number| format!("node {number}"));
        let asked = tx.ticket.map_or(outcome.gas_used, |it| it.gas_limit);
        let result = match &outcome.result {
            Ok(events) => Vec::from_iter(events.iter().filter_map(describe)).join(" "),
            Err(log) => log.lines().last().unwrap_or_default().into(),
        };
        let (msg, used) = (tx.msg.to_string(), outcome.gas_used);
        self.note(format!(
            "{sender} sends {msg:.60} for {used} of {asked} gas: {result:.200}"
        ));
    }

    pub fn note(&mut self, line: String) {
        let (height, second) = (self.height(), self.chain.borrow().second());
        self.journal.push_back(format!("{height} {second} {line}"));
        if self.journal.len() > JOURNAL_LINES {
            self.journal.pop_front();
        }
    }

    pub fn print_journal(&self) {
        self.journal.iter().for_each(|line| println!("{line}"));
    }
}

fn describe(event: &cosmwasm_std::Event) -> Option<String> {
    let name = event.ty.strip_prefix("wasm-lookout_")?;
    let id = event.attributes.iter().find(|it| it.key == "incident");
    Some(id.map_or(name.into(), |id| format!("{name}({})", id.value)))
}
