//! A deployed protocol contract.

use std::sync::OnceLock;

use anyhow::Result;
use lookout_api::QueryMsg;
use lookout_api::limits::{MAX_SUBSCRIBER_GAS, MAX_SUBSCRIBERS};
use lookout_api::response::{
    ConfigResponse, Node, NodeResponse, OwnershipResponse, Subscriber, SubscribersResponse,
};
use lookout_node::chain::Rpc;
use lookout_node::units::Units;
use serde::de::DeserializeOwned;

use crate::identity;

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
            .map_err(|error| identity::explain(&rpc, address, error))?;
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
