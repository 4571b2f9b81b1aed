//! One deployment's rules, and the windows that follow from them.

use lookout_api::config::CommitRevealRules;
use lookout_game::{Round, Window};
use lookout_ledger::{Error, Ledger, Result};
use serde::{Deserialize, Serialize};

use crate::attested::Attested;

#[derive(Serialize, Deserialize)]
pub struct CommitReveal(pub CommitRevealRules);

impl CommitReveal {
    pub(crate) fn enclaves(&self) -> Option<Attested<'_>> {
        self.0.attested.as_ref().map(Attested)
    }

    pub(crate) fn attested(&self) -> Result<Attested<'_>> {
        self.enclaves().ok_or(Error::Unsupported {
            protocol: "plain commit-reveal",
            message: "enclaves",
        })
    }

    pub(crate) fn commit_window(&self, ledger: &Ledger, round: Round) -> Result<Window> {
        Ok(ledger.clock().opening(round, self.0.commit_blocks.into())?)
    }

    pub(crate) fn reveal_window(&self, ledger: &Ledger, round: Round) -> Result<Window> {
        Ok(self
            .commit_window(ledger, round)?
            .then(self.0.reveal_blocks.into())?)
    }
}
