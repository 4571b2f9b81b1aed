//! A deployed protocol contract: reading it, and sending it messages.

use std::fmt::Display;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::Coin;
use lookout_api::config::Rules;
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::{
    ConfigResponse, Node, NodeResponse, OwnershipResponse, Subscriber, SubscribersResponse,
};
use lookout_api::{ExecuteMsg, ProtocolMsg, QueryMsg};
use lookout_node::chain::{ChainError, Msg, Receipt, Rpc, Sender};
use lookout_node::config::Profile;
use lookout_node::notice_gas;
use serde::de::DeserializeOwned;

use crate::connection::{self, Connection};
use crate::output::warn;
use crate::transaction::Transaction;

pub struct Contract {
    pub rpc: Rpc,
    pub address: String,
    pub config: ConfigResponse,
}

impl Contract {
    /// Reads the config first, so that no coins go to a contract of another kind.
    pub fn open(rpc: Rpc, address: &str) -> Result<Self> {
        let config = rpc
            .query_contract(address, &QueryMsg::Config {}, None)
            .with_context(|| format!("cannot read {address} as a Lookout protocol"))?;
        Ok(Self {
            rpc,
            address: address.into(),
            config,
        })
    }

    pub fn denom(&self) -> &str {
        &self.config.params.denom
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

    pub fn owner(&self) -> Result<String> {
        let ownership: OwnershipResponse = self.query(QueryMsg::Ownership {}, None)?;
        Ok(ownership.owner.into())
    }

    pub fn node(&self, address: &str, at: Option<u64>) -> Result<Option<Node>> {
        let address = address.into();
        let response: NodeResponse = self.query(QueryMsg::Node { address }, at)?;
        Ok(response.node)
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
        let address = connection::contract(&profile)?;
        let sender = connection::sender(&profile)?;
        let contract = Contract::open(sender.rpc().clone(), address)?;
        Ok(Self {
            profile,
            contract,
            sender,
        })
    }

    /// For what only a node's own key can do. A hot key that staked would become a second node.
    pub fn open_as_node(connection: &Connection) -> Result<Self> {
        let client = Self::open(connection.profile()?)?;
        let (key, node) = (client.sender.address(), client.node());
        ensure!(
            key == node,
            "the key {key} is only a hot key for the node {node}; pass the node's own key with \
             --key-file or --key-env"
        );
        Ok(client)
    }

    /// The node that the key acts for.
    pub fn node(&self) -> &str {
        let configured = self.profile.node.as_deref();
        configured.unwrap_or(self.sender.address())
    }

    pub fn message(&self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Msg> {
        Ok(Msg::execute(&self.contract.address, msg, funds)?)
    }

    pub fn execute(&mut self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Transaction> {
        let message = self.message(msg, funds.clone())?;
        let (contract, subscribers) = (&self.contract.address, self.contract.subscribers(None)?);
        let mut is_simulated = false;
        let sent = self.sender.send_reserving(&[message], |simulation| {
            is_simulated = true;
            notice_gas::for_simulation(msg, simulation, contract, &subscribers)
        });
        // Elsewhere only an alert raises a notice.
        let may_notify =
            matches!(self.contract.config.rules, Rules::CommitReveal(_)) && !subscribers.is_empty();
        let receipt = match sent {
            Err(error) if may_notify && (!is_simulated || has_come_to_nothing(&error)) => {
                self.send_without_notices(msg, funds, &subscribers, error)?
            }
            sent => sent?,
        };
        Transaction::new(receipt, &self.contract, &self.profile.chain)
    }

    /// `msg`, in the form that no subscriber can make fail.
    fn message_without_notices(&self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Msg> {
        let msg = ProtocolMsg::without_notices(msg.clone());
        Ok(Msg::execute(&self.contract.address, &msg, funds)?)
    }

    /// Fails with `failure`, the plain form's, unless this form gets past it.
    fn send_without_notices(
        &mut self,
        msg: &ExecuteMsg,
        funds: Vec<Coin>,
        subscribers: &[Subscriber],
        failure: ChainError,
    ) -> Result<Receipt> {
        let message = [self.message_without_notices(msg, funds)?];
        if self.sender.simulate(&message).is_err() {
            return Err(failure.into());
        }
        warn_of_fallback(&failure);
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
