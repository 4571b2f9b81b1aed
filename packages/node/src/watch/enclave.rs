//! Keeping the node's enclave started, registered and up with the chain.

use cosmwasm_std::HexBinary;
use lookout_api::ExecuteMsg;
use lookout_api::enclave::Binding;
use lookout_enclave::host::{Address, Host};
use lookout_enclave::wire::{Choice, Status, Unsealed};

use super::gas::Budget;
use super::outbox::{Action, Letter, Outbox};
use super::view::View;
use super::{Link, Post, Result, WatchConfig, WatchError};

/// Each commit and reveal brings the enclave up to date. While there are none, this many blocks do, so that it
/// never falls out of its trusting period.
const IDLE_BLOCKS: u64 = 100;

pub(super) struct Keeper {
    host: Host<Address>,
    trusting_period_seconds: u32,
}

impl Keeper {
    /// `None` outside attested mode. Fails if the config and the contract disagree about that.
    pub fn new(post: &Post, config: &WatchConfig) -> Result<Option<Self>> {
        match (post.config.rules.attested(), config.enclave.clone()) {
            (Some(rules), Some(address)) => Ok(Some(Self {
                host: Host(address),
                trusting_period_seconds: rules.trusting_period_seconds,
            })),
            (None, None) => Ok(None),
            (Some(_), None) => Err(WatchError::EnclaveMissing),
            (None, Some(_)) => Err(WatchError::EnclaveUnused),
        }
    }

    /// The enclave's status, if it could open a commitment that the contract would accept.
    pub fn registered(&mut self, view: &View<impl Link>) -> Result<Option<Status>> {
        let key = view.enclave()?.map(|enclave| enclave.public_key);
        let status = self.host.status()?;
        Ok(status.filter(|status| !status.is_expired && key.as_ref() == Some(&status.public_key)))
    }

    /// Fails until the enclave is registered.
    pub fn tend(&mut self, view: &mut View<impl Link>, outbox: &mut Outbox) -> Result<()> {
        match self.registered(view)? {
            Some(status) if view.height.saturating_sub(status.height) < IDLE_BLOCKS => Ok(()),
            Some(_) => self.catch_up(view),
            None => {
                self.register(view, outbox)?;
                Err(WatchError::Unregistered)
            }
        }
    }

    /// Names what the enclave can still open, as a restart changes it.
    pub fn public_key(&mut self) -> Result<HexBinary> {
        let status = self.host.status()?.ok_or(WatchError::Unregistered)?;
        Ok(status.public_key)
    }

    /// A commitment opens only if the enclave had seen a recent block when it sealed.
    pub fn seal(&mut self, view: &View<impl Link>, choice: Choice) -> Result<HexBinary> {
        self.catch_up(view)?;
        Ok(self.host.seal(choice)?)
    }

    pub fn unseal(&mut self, view: &View<impl Link>, commitment: HexBinary) -> Result<Unsealed> {
        Ok(self
            .host
            .unseal(view.link.prover(), commitment, view.height)?)
    }

    fn register(&mut self, view: &mut View<impl Link>, outbox: &mut Outbox) -> Result<()> {
        let binding = Binding {
            chain_id: view.link.chain_id().into(),
            contract: view.post.contract.clone(),
            node: view.post.node.clone(),
            checkpoint: view.checkpoint()?,
            trusting_period_seconds: self.trusting_period_seconds,
        };
        self.host.start(view.link.prover(), binding)?;
        // Now rather than at the first reveal: from an old checkpoint it can take many steps.
        self.catch_up(view)?;
        if outbox.awaits(Action::Register, view) {
            return Ok(());
        }
        let msg = ExecuteMsg::RegisterEnclave {
            node: view.acting_for(),
            attestation: self.host.attest()?,
        };
        let (form, trial) =
            (outbox.pricer(Action::Register)).chore(view, &msg, Budget::estimate)?;
        let letter = Letter::Protocol(msg, form);
        outbox.send_chore(view, Action::Register, &letter, trial.gas.limit)
    }

    fn catch_up(&mut self, view: &View<impl Link>) -> Result<()> {
        self.host.advance(view.link.prover(), view.height)?;
        Ok(())
    }
}
