//! Sending a protocol contract messages.

use std::fmt::Display;

use anyhow::{Result, ensure};
use cosmwasm_std::Coin;
use lookout_api::config::Rules;
use lookout_api::response::{OwnershipResponse, Subscriber};
use lookout_api::{ExecuteMsg, ProtocolMsg};
use lookout_node::chain::{ChainError, Msg, Receipt, Rpc, Sender, Simulation};
use lookout_node::config::Profile;
use lookout_node::notice_gas;
use lookout_toolkit::contract::Contract;

use crate::connection;
use crate::output::warn;
use crate::sending::Sending;
use crate::transaction::Transaction;

/// Who may send a message, and so stands in for a key that is not at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Anyone,
    /// The node itself, and not its hot key.
    Node,
    Owner,
    /// The one to whom ownership is offered.
    Heir,
}

impl Role {
    /// Its holder in a contract with this ownership.
    pub fn among(self, ownership: OwnershipResponse) -> Option<String> {
        match self {
            Self::Owner => Some(ownership.owner.into()),
            Self::Heir => ownership.proposed.map(Into::into),
            Self::Anyone | Self::Node => None,
        }
    }
}

/// A contract, and a key with which to act on it.
pub struct Client {
    pub profile: Profile,
    pub contract: Contract,
    pub sender: Sender,
}

impl Client {
    pub fn open(profile: Profile) -> Result<Self> {
        Self::open_as(Role::Anyone, profile, &Sending::default())
    }

    pub fn open_as(role: Role, mut profile: Profile, sending: &Sending) -> Result<Self> {
        if role == Role::Node && sending.names_sender() {
            profile.node = None;
        }
        let address = connection::contract(&profile)?;
        let holder = |rpc: &Rpc| match role {
            Role::Anyone => Ok(None),
            Role::Node => Ok(profile.node.clone()),
            _ => Ok(role.among(Contract::open(rpc.clone(), address)?.ownership()?)),
        };
        let sender = sending.sender_finding(&profile.chain, profile.key.as_ref(), holder)?;
        let contract = Contract::open(sender.rpc().clone(), address)?;
        let client = Self {
            profile,
            contract,
            sender,
        };
        if role == Role::Node {
            client.require_own_key()?;
        }
        Ok(client)
    }

    /// A hot key that staked would become a second node.
    fn require_own_key(&self) -> Result<()> {
        let (key, node) = (self.sender.address(), self.node());
        ensure!(
            key == node,
            "the key {key} is only a hot key for the node {node}; pass the node's own key with \
             --key-file or --key-env"
        );
        Ok(())
    }

    /// The node that the key acts for.
    pub fn node(&self) -> &str {
        let configured = self.profile.node.as_deref();
        configured.unwrap_or(self.sender.address())
    }

    pub fn message(&self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Msg> {
        Ok(Msg::execute(&self.contract.address, msg, funds)?)
    }

    /// As [`Sending::send`].
    pub fn submit(
        &mut self,
        sending: &Sending,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
    ) -> Result<Option<Transaction>> {
        if sending.is_live() {
            return self.execute(msg, funds).map(Some);
        }
        let subscribers = self.contract.subscribers(None)?;
        let mut message = [self.message(msg, funds.clone())?];
        if self.may_notify(&subscribers)
            && let Err(failure) = self.sender.simulate(&message)
        {
            message = self.fall_back(msg, funds, &failure)?.unwrap_or(message);
        }
        let contract = &self.contract;
        let reserve = |simulation: &Simulation| {
            notice_gas::for_simulation(msg, simulation, &contract.address, &subscribers)
        };
        let transaction = sending.send_reserving(&mut self.sender, &message, reserve)?;
        transaction.map(|it| it.described(contract)).transpose()
    }

    pub fn execute(&mut self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Transaction> {
        let message = self.message(msg, funds.clone())?;
        let (contract, subscribers) = (&self.contract.address, self.contract.subscribers(None)?);
        let mut is_simulated = false;
        let sent = self.sender.send_reserving(&[message], |simulation| {
            is_simulated = true;
            notice_gas::for_simulation(msg, simulation, contract, &subscribers)
        });
        let may_notify = self.may_notify(&subscribers);
        let receipt = match sent {
            Err(error) if may_notify && (!is_simulated || has_come_to_nothing(&error)) => {
                self.send_without_notices(msg, funds, &subscribers, error)?
            }
            sent => sent?,
        };
        Transaction::landed(receipt, self.sender.rpc()).described(&self.contract)
    }

    /// Outside commit-reveal, only an alert raises a notice.
    fn may_notify(&self, subscribers: &[Subscriber]) -> bool {
        matches!(self.contract.config.rules, Rules::CommitReveal(_)) && !subscribers.is_empty()
    }

    /// `msg` in the form that no subscriber can make fail, if that gets past the plain form's `failure`.
    fn fall_back(
        &mut self,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
        failure: &ChainError,
    ) -> Result<Option<[Msg; 1]>> {
        let msg = ProtocolMsg::without_notices(msg.clone());
        let message = [Msg::execute(&self.contract.address, &msg, funds)?];
        let works = self.sender.simulate(&message).is_ok();
        Ok(works
            .then_some(message)
            .inspect(|_| warn_of_fallback(failure)))
    }

    /// Fails with `failure`, the plain form's, unless this form gets past it.
    fn send_without_notices(
        &mut self,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
        subscribers: &[Subscriber],
        failure: ChainError,
    ) -> Result<Receipt> {
        let Some(message) = self.fall_back(msg, funds, &failure)? else {
            return Err(failure.into());
        };
        let reserve = notice_gas::for_retry(msg, subscribers);
        Ok(self.sender.send_reserving(&message, |_| reserve)?)
    }
}

/// Whether the transaction is known to have changed nothing, so that another may take its place.
fn has_come_to_nothing(error: &ChainError) -> bool {
    matches!(error, ChainError::TooMuchGas { .. } | ChainError::Failed(_))
}

fn warn_of_fallback(failure: &impl Display) {
    warn(format_args!(
        "a subscriber may be failing this message, so it is sent without notices. At first, {failure}"
    ));
}
