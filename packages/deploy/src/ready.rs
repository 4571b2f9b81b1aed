//! A deployment that has passed every check, and has cost nothing yet.

use std::path::Path;

use anyhow::{Result, ensure};
use lookout_node::chain::Sender;

use crate::creator::Creator;
use crate::findings::Findings;
use crate::next::Step;
use crate::options::Purpose;

/// What differs between deploying a whole file, a guardian and a payroll.
pub(crate) trait Job<Report> {
    fn findings(&self) -> &Findings;

    fn next_step(&self, payer: &Sender) -> Result<Step>;

    fn run(self: Box<Self>, creator: &mut Creator) -> Result<Report>;
}

/// A deployment that has passed every check, and has cost nothing yet. This is the moment to ask for
/// consent: dropping it sends nothing.
#[must_use = "nothing is sent until it is deployed"]
pub struct Ready<'a, Report> {
    job: Box<dyn Job<Report> + 'a>,
    creator: Creator<'a>,
    file: &'a Path,
    purpose: Purpose,
}

impl<'a, Report> Ready<'a, Report> {
    pub(crate) fn new(
        job: impl Job<Report> + 'a,
        creator: Creator<'a>,
        file: &'a Path,
        purpose: Purpose,
    ) -> Self {
        let job = Box::new(job);
        Self {
            job,
            creator,
            file,
            purpose,
        }
    }

    /// What `lookout-verify` would find in the result. For an addition, only what it brings.
    pub fn findings(&self) -> &Findings {
        self.job.findings()
    }

    /// The account that pays, with which to simulate a [`Step`] or write it down unsigned.
    pub fn payer(&mut self) -> &mut Sender {
        &mut self.creator.sender
    }

    /// The next transaction alone, which is not sent. It needs no key.
    ///
    /// # Errors
    ///
    /// If the chain cannot be read, or already has all that the file asks for.
    pub fn next_step(&self) -> Result<Step> {
        self.job.next_step(&self.creator.sender)
    }

    /// Sends every transaction, and waits for each. What the chain shows done is skipped.
    ///
    /// # Errors
    ///
    /// If the file was loaded for another purpose than [`Purpose::Send`], as the others waive checks. Or
    /// if a transaction fails: the error then lists what was created, as lines to put in the file so that
    /// another run goes on from there.
    pub fn deploy(mut self) -> Result<Report> {
        ensure!(
            self.purpose == Purpose::Send,
            "nothing was sent, as the file was not loaded with the purpose of sending it"
        );
        let outcome = self.job.run(&mut self.creator);
        outcome.map_err(|error| self.creator.journal.explain(error, self.file))
    }
}
