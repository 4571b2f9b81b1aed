//! All nodes join, and all nodes leave.

use lookout_api::ExecuteMsg;

use super::{Choice, Harness};
use crate::SimError;

impl Harness {
    /// Every node stakes, in the order of their numbers, and first registers any enclave.
    pub fn stake_all(&mut self) -> Result<(), SimError> {
        for account in self.accounts.clone() {
            if let Some(enclaves) = &mut self.enclaves {
                let attestation =
                    enclaves.start(&self.chain, &self.contracts.protocol, &account.address)?;
                let register = ExecuteMsg::RegisterEnclave {
                    node: None,
                    attestation,
                };
                self.send(&account.address, &register, 0)?;
            }
            self.send(&account.address, &ExecuteMsg::Stake {}, self.setup.stake)?;
        }
        Ok(())
    }

    /// Every node gives notice, serves it without alerting, and withdraws.
    ///
    /// The last rounds are played, not skipped: in commit-reveal a skipped round is an absence.
    pub fn leave_all(&mut self) -> Result<(), SimError> {
        for account in self.on_duty()? {
            self.send(&account.address, &ExecuteMsg::Unstake {}, 0)?;
        }
        let exits = self
            .nodes()?
            .into_iter()
            .filter_map(|node| node.leaves_at_height);
        if let Some(free_at) = exits.max() {
            let mut round = self.clock.upcoming(self.chain.height())?;
            while self.clock.start_of(round)? < free_at {
                self.open(round)?;
                self.play(|_| Choice::Silent)?;
                round = round.next()?;
            }
            self.advance_to(free_at)?;
        }
        for account in self.accounts.clone() {
            self.send(&account.address, &ExecuteMsg::Withdraw {}, 0)?;
        }
        Ok(())
    }
}
