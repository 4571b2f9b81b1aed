//! The `[watched_chain]` table: a chain that is only read.

use std::path::Path;

use serde::Deserialize;

use super::chain::{
    USUAL_TIMEOUT_MS, chain_id, endpoints, is_chain_id, number, up_to, usual_adjustment,
};
use super::{ChainConfig, DerivationPath, GasPrice, HttpUrl};
use crate::chain::{ChainError, Rpc};

/// The `[watched_chain]` table: where a state validator's chain is read, if not at `[chain]`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table")]
#[non_exhaustive]
pub struct WatchedChain {
    #[serde(deserialize_with = "chain_id")]
    pub id: String,
    /// Never empty.
    #[serde(deserialize_with = "endpoints")]
    pub rpc: Vec<HttpUrl>,
    /// How long one request may take.
    #[serde(
        default = "number::<USUAL_TIMEOUT_MS>",
        deserialize_with = "up_to::<_, 600_000>"
    )]
    pub timeout_ms: u64,
}

impl WatchedChain {
    /// The chain that the first of these endpoints to answer is on.
    pub fn at(endpoints: &[HttpUrl]) -> Result<Self, ChainError> {
        let mut failures = Vec::new();
        for url in endpoints {
            let mut chain = Self {
                id: String::new(),
                rpc: vec![url.clone()],
                timeout_ms: USUAL_TIMEOUT_MS,
            };
            match Rpc::new(&chain.for_reading()).claimed_chain_id() {
                Ok(id) if is_chain_id(&id) => {
                    (chain.id, chain.rpc) = (id, endpoints.to_vec());
                    return Ok(chain);
                }
                Ok(_) => failures.push(format!("{url}: it gives no valid chain id")),
                Err(ChainError::Unreachable { failures: own }) => failures.extend(own),
                Err(error) => failures.push(error.to_string()),
            }
        }
        Err(ChainError::Unreachable { failures })
    }

    /// Makes relative paths start at `base`, the config file's folder.
    pub fn resolve_paths(&mut self, base: &Path) {
        self.rpc.iter_mut().for_each(|url| url.resolve_paths(base));
    }

    /// For a client that only reads, so that the prefix and the fees do not matter.
    pub fn for_reading(&self) -> ChainConfig {
        ChainConfig {
            id: self.id.clone(),
            rpc: self.rpc.clone(),
            prefix: String::new(),
            gas_price: GasPrice::free(),
            derivation_path: DerivationPath::default(),
            gas_adjustment: usual_adjustment(),
            timeout_ms: self.timeout_ms,
            confirm_seconds: 0,
        }
    }
}
