//! A deployed guardian: reading it, and sending it messages.

use anyhow::{Context, Result, ensure};
use cosmwasm_std::Coin;
use lookout_api::response::OwnershipResponse;
use lookout_guardian::msg::{ExecuteMsg, QueryMsg};
use lookout_guardian::response::{ConfigResponse, StatusResponse};
use lookout_node::chain::{Msg, Rpc};
use serde::de::DeserializeOwned;

use crate::contract::Contract;
use crate::text::printable;

pub struct Guardian {
    pub address: String,
    pub config: ConfigResponse,
    pub protocol: Contract,
}

impl Guardian {
    pub fn open(rpc: &Rpc, address: &str) -> Result<Self> {
        let config: ConfigResponse = rpc
            .query_contract(address, &QueryMsg::Config {}, None)
            .with_context(|| format!("cannot read {address} as a guardian"))?;
        Ok(Self {
            address: address.into(),
            protocol: Contract::open(rpc.clone(), &printable(config.protocol.as_str()))?,
            config,
        })
    }

    pub fn query<T: DeserializeOwned>(&self, query: QueryMsg) -> Result<T> {
        Ok((self.protocol.rpc).query_contract(&self.address, &query, None)?)
    }

    pub fn status(&self) -> Result<StatusResponse> {
        self.query(QueryMsg::Status {})
    }

    pub fn ownership(&self) -> Result<OwnershipResponse> {
        self.query(QueryMsg::Ownership {})
    }

    pub fn require_owner(&self, key: &str) -> Result<()> {
        let owner = printable(self.ownership()?.owner.as_str());
        ensure!(
            owner == key,
            "only the guardian's owner {owner} may do this, and the key is {key}"
        );
        Ok(())
    }

    /// Its limit as a subscriber of its protocol, if it is one.
    pub fn subscriber_gas_limit(&self) -> Result<Option<u64>> {
        let mut subscribers = self.protocol.subscribers(None)?.into_iter();
        let own = subscribers.find(|each| each.address.as_str() == self.address);
        Ok(own.map(|own| own.gas_limit))
    }

    pub fn message(&self, msg: &ExecuteMsg, funds: Vec<Coin>) -> Result<Msg> {
        Ok(Msg::execute(&self.address, msg, funds)?)
    }
}
