//! What `deploy`, `guardian deploy` and `payroll deploy` do with a deployment that has been checked.

use std::fmt;

use anyhow::Result;
use lookout_deploy::{Findings, Purpose, Ready, Step, StepKind};
use serde::Serialize;

use crate::consent::Consent;
use crate::output::{Output, progress};
use crate::sending::Sending;
use crate::transaction::Transaction;

pub fn purpose(sending: &Sending) -> Purpose {
    match sending.is_generate_only() {
        true => Purpose::SignLater,
        false => Purpose::Send,
    }
}

pub struct Launch<'a> {
    consent: Consent,
    sending: &'a Sending,
    output: &'a Output,
}

#[derive(Serialize)]
struct DryRun<'a> {
    #[serde(flatten)]
    transaction: Transaction,
    step: Step,
    #[serde(flatten)]
    findings: &'a Findings,
}

impl<'a> Launch<'a> {
    /// Fails at once if consent is needed, and could never be had.
    pub fn new(is_agreed: bool, sending: &'a Sending, output: &'a Output) -> Result<Self> {
        Ok(Self {
            consent: Consent::new(is_agreed || !sending.is_live())?,
            sending,
            output,
        })
    }

    /// Asks and deploys. With `--generate-only` or `--dry-run` it shows the next transaction instead.
    pub fn carry_out(
        self,
        mut ready: Ready<impl Serialize + fmt::Display>,
        chain_id: &str,
    ) -> Result<()> {
        if !self.sending.is_live() {
            return self.show_next_step(ready);
        }
        let payer = ready.payer().address();
        (self.consent).ask(format_args!(
            "Deploy this to {chain_id}, paid for by {payer}?"
        ))?;
        self.output.print(&ready.deploy()?)
    }

    fn show_next_step<Report>(&self, mut ready: Ready<Report>) -> Result<()> {
        let step = ready.next_step()?;
        let Some(transaction) = self.sending.send(ready.payer(), &step.msgs)? else {
            progress(format_args!("\n{step} {}", sequel(step.kind)));
            return Ok(());
        };
        self.output.print(&DryRun {
            transaction,
            step,
            findings: ready.findings(),
        })
    }
}

fn sequel(kind: StepKind) -> &'static str {
    match kind {
        StepKind::Store => {
            "Once it has landed, put the new `code_id` in place of that table's `code`, and run \
             this again for the next."
        }
        StepKind::Instantiate => {
            "Once it has landed, put each new `address` in place of that table's `code_id`, and \
             run this again for the next. Its `instantiate` events give them in that order."
        }
        _ => "Once it has landed, `lookout verify` checks the whole.",
    }
}

impl fmt::Display for DryRun<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.step, self.transaction)?;
        match self.step.kind {
            StepKind::Finish => Ok(()),
            _ => writeln!(
                f,
                "Later transactions need what this one creates, so they were not simulated."
            ),
        }
    }
}
