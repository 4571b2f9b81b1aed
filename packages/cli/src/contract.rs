//! A deployed protocol contract: reading it, and sending it messages.

use std::fmt::Display;
use std::sync::OnceLock;

use anyhow::{Result, anyhow, ensure};
use cosmwasm_std::Coin;
use lookout_api::config::Rules;
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::{
    ConfigResponse, Node, NodeResponse, OwnershipResponse, Subscriber, SubscribersResponse,
};
use lookout_api::{ExecuteMsg, ProtocolMsg, QueryMsg};
use lookout_node::chain::{ChainError, Msg, Receipt, Rpc, Sender, Simulation};
use lookout_node::config::Profile;
use lookout_node::notice_gas;
use lookout_node::units::Units;
use serde::de::DeserializeOwned;

use crate::connection;
use crate::output::{printable, warn};
use crate::sending::Sending;
use crate::transaction::Transaction;

const PROTOCOLS: [&str; 3] = ["lockstep", "sequential", "commit-reveal"];

pub struct Contract {
    pub rpc: Rpc,
    pub address: String,
    pub config: ConfigResponse,
    units: OnceLock<Units>,
}

impl Contract {
    /// Reads the config first, so that no coins go to a contract of another kind.
    pub fn open(rpc: Rpc, address: &str) -> Result<Self> {
        let config = rpc
            .query_contract(address, &QueryMsg::Config {}, None)
            .map_err(|error| explain(&rpc, address, error))?;
        Ok(Self {
            rpc,
            address: address.into(),
            config,
            units: OnceLock::new(),
        })
    }

    pub fn denom(&self) -> &str {
        &self.config.params.denom
    }

    /// Of its denomination.
    pub fn units(&self) -> &Units {
        self.units.get_or_init(|| self.rpc.units(self.denom()))
    }

    /// With this contract's events alone, and what they say.
    pub fn describe(&self, transaction: Transaction) -> Result<Transaction> {
        (transaction.of(&self.address)).described(&self.config, self.units())
    }

    pub fn query<T: DeserializeOwned>(&self, query: QueryMsg, at: Option<u64>) -> Result<T> {
        Ok(self.rpc.query_contract(&self.address, &query, at)?)
    }

    pub fn subscribers(&self, at: Option<u64>) -> Result<Vec<Subscriber>> {
        let SubscribersResponse { subscribers } = self.query(QueryMsg::Subscribers {}, at)?;
        Ok(subscribers)
    }

    /// The gas limits of the subscribers other than `own`.
    pub fn limits_beside(&self, own: Option<&str>) -> Result<Vec<u64>> {
        let mut others = self.subscribers(None)?;
        others.retain(|each| Some(each.address.as_str()) != own);
        Ok(others.iter().map(|each| each.gas_limit).collect())
    }

    /// The gas that the other subscribers leave for `own`, or for a new one; `None` if they leave
    /// it no place.
    pub fn room_for(&self, own: Option<&str>) -> Result<Option<u64>> {
        let others = self.limits_beside(own)?;
        let has_place = others.len() < MAX_SUBSCRIBERS;
        let left = (others.into_iter()).fold(MAX_SUBSCRIBER_GAS, u64::saturating_sub);
        Ok(has_place.then_some(left))
    }

    pub fn ownership(&self) -> Result<OwnershipResponse> {
        self.query(QueryMsg::Ownership {}, None)
    }

    pub fn owner(&self) -> Result<String> {
        Ok(self.ownership()?.owner.into())
    }

    pub fn node(&self, address: &str, at: Option<u64>) -> Result<Option<Node>> {
        let address = address.into();
        let response: NodeResponse = self.query(QueryMsg::Node { address }, at)?;
        Ok(response.node)
    }
}

/// Such as "guardian", if this cw2 name is one of Lookout's.
pub fn lookout_name(cw2_name: &str) -> Option<&str> {
    cw2_name.strip_prefix("crates.io:lookout-")
}

fn explain(rpc: &Rpc, address: &str, error: ChainError) -> anyhow::Error {
    let has_answered = matches!(
        error,
        ChainError::Refused { .. } | ChainError::Decode { .. }
    );
    match has_answered.then(|| what_else(rpc, address)).flatten() {
        Some(what) => anyhow!("{address} is not a Lookout protocol: {what}"),
        None => anyhow!(error).context(format!("cannot read {address} as a Lookout protocol")),
    }
}

/// `None` if it says that it is a protocol, or the chain does not tell.
fn what_else(rpc: &Rpc, address: &str) -> Option<String> {
    if !rpc.is_contract(address).ok()? {
        return Some("there is no contract at that address on this chain".into());
    }
    let Some(version) = rpc.contract_version(address).ok()? else {
        return Some("it is another kind of contract, which gives no name".into());
    };
    Some(match lookout_name(&version.contract) {
        Some(name) if PROTOCOLS.contains(&name) => return None,
        Some(name) => match protocol_of(rpc, address) {
            Some(protocol) => format!("it is a {name}, of the protocol {protocol}; name that one"),
            None => format!("it is Lookout's {name} contract; name the protocol that uses it"),
        },
        None => format!("it is the contract {}", printable(&version.contract)),
    })
}

/// A guardian, a breaker and a payroll each name theirs in their config.
fn protocol_of(rpc: &Rpc, address: &str) -> Option<String> {
    let config: serde_json::Value =
        (rpc.query_contract(address, &QueryMsg::Config {}, None)).ok()?;
    config["protocol"].as_str().map(printable)
}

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
        transaction.map(|it| contract.describe(it)).transpose()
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
        (self.contract).describe(Transaction::landed(receipt, self.sender.rpc()))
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
