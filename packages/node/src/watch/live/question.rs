//! A query of a contract, which can be compared with another and put to any endpoint.

use serde::Serialize;

use crate::chain::{ChainError, Rpc};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub contract: String,
    json: Vec<u8>,
}

impl Question {
    pub fn new(contract: &str, msg: &impl Serialize) -> Result<Self, ChainError> {
        Ok(Self {
            contract: contract.into(),
            json: serde_json::to_vec(msg).map_err(ChainError::encode)?,
        })
    }

    pub fn put(&self, rpc: &Rpc, height: u64) -> Result<Vec<u8>, ChainError> {
        rpc.query_json(&self.contract, self.json.clone(), Some(height))
    }
}
