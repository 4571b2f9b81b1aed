//! The host's side: asks the enclave, and brings it what it needs from the chain.

mod address;
mod channel;
mod error;

use cosmwasm_std::{Binary, HexBinary};
use lookout_api::enclave::Binding;

pub use self::address::Address;
pub use self::channel::Channel;
pub use self::error::{HostError, Result};
use crate::wire::{Choice, Reply, Request, Status, Unsealed};
use crate::{LightBlock, Refusal, StorageProof, commitment_key};

/// A source of signed headers and storage proofs. The enclave checks them, so it need not be trusted.
pub trait Prover {
    fn light_block(&self, height: u64) -> Result<LightBlock>;

    /// Proves an entry of [`crate::STORE`] in the state after block `height`.
    fn storage_proof(&self, key: &[u8], height: u64) -> Result<StorageProof>;
}

pub struct Host<C>(pub C);

impl<C: Channel> Host<C> {
    /// `None` if the enclave has not been started.
    pub fn status(&mut self) -> Result<Option<Status>> {
        match self.0.ask(Request::Status) {
            Ok(Reply::Status(status)) => Ok(Some(status)),
            Err(HostError::Refused(Refusal::NotStarted)) => Ok(None),
            other => other.and(Err(HostError::WrongReply)),
        }
    }

    /// Leaves an enclave that already has this binding as it is.
    pub fn start(&mut self, prover: &impl Prover, binding: Binding) -> Result<()> {
        if self
            .status()?
            .is_none_or(|status| status.binding != binding)
        {
            let block = prover.light_block(binding.checkpoint.height)?.into();
            self.0.ask(Request::Start { binding, block })?;
        }
        Ok(())
    }

    pub fn attest(&mut self) -> Result<Binary> {
        match self.0.ask(Request::Attest)? {
            Reply::Attestation(document) => Ok(document),
            _ => Err(HostError::WrongReply),
        }
    }

    /// Brings the enclave to `height` at least. Where the validators have changed too much for one
    /// step, it goes halfway first.
    pub fn advance(&mut self, prover: &impl Prover, height: u64) -> Result<Status> {
        let mut status = self.status()?.ok_or(Refusal::NotStarted)?;
        let mut goals = vec![height];
        while let Some(&goal) = goals.last().filter(|&&goal| goal > status.height) {
            match self
                .0
                .ask(Request::Advance(prover.light_block(goal)?.into()))
            {
                Ok(_) => {
                    status.height = goal;
                    goals.pop();
                }
                Err(HostError::Refused(Refusal::TooFar)) if goal - status.height > 1 => {
                    goals.push(status.height.midpoint(goal));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(status)
    }

    /// Call [`Self::advance`] first: see [`Request::Seal`].
    pub fn seal(&mut self, choice: Choice) -> Result<HexBinary> {
        match self.0.ask(Request::Seal(choice))? {
            Reply::Commitment(commitment) => Ok(commitment),
            _ => Err(HostError::WrongReply),
        }
    }

    /// Proves publication as of block `height`, and has the commitment opened.
    pub fn unseal(
        &mut self,
        prover: &impl Prover,
        commitment: HexBinary,
        height: u64,
    ) -> Result<Unsealed> {
        let status = self.advance(prover, height)?;
        // A header holds the hash of the state before its block.
        let state = status.height.saturating_sub(1);
        let proof = prover.storage_proof(&commitment_key(&status.binding)?, state)?;
        match self.0.ask(Request::Unseal { commitment, proof })? {
            Reply::Unsealed(unsealed) => Ok(unsealed),
            _ => Err(HostError::WrongReply),
        }
    }
}
