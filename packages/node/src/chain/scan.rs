//! What a transaction did, read from its block, for endpoints that keep no index.

use std::ops::RangeInclusive;

use cosmwasm_std::Binary;
use serde::Deserialize;
use serde::de::IgnoredAny;
use tendermint_rpc::endpoint::{block, block_results};

use super::failure::Failure;
use super::index::{Indexed, TxResult, hash_of};
use super::query::block as at;
use super::{ChainError, Receipt, Rpc};

// Only the fields that we need, since the others differ between CometBFT's versions.

#[derive(Deserialize)]
struct Found {
    block: Block,
}

#[derive(Deserialize)]
struct Block {
    data: Data,
}

#[derive(Deserialize)]
struct Data {
    txs: Option<Vec<Binary>>,
}

#[derive(Deserialize)]
struct Results {
    #[serde(rename = "height")]
    _height: IgnoredAny,
    txs_results: Option<Vec<TxResult>>,
}

impl Rpc {
    /// The receipt of a transaction in these blocks that has one of `hashes`. The latest go first.
    pub(crate) fn scan(
        &self,
        hashes: &[String],
        heights: RangeInclusive<u64>,
    ) -> Result<Option<Receipt>, ChainError> {
        for height in heights.rev() {
            let txs = |found: Found| Ok(found.block.data.txs.unwrap_or_default());
            let txs = self.request(block::Request::new(at(height)?), txs)?;
            let mut own =
                (txs.into_iter().enumerate()).filter(|it| hashes.contains(&hash_of(&it.1)));
            if let Some((position, tx)) = own.next() {
                return self.receipt_in(height, position, tx.into()).map(Some);
            }
        }
        Ok(None)
    }

    /// Whether an endpoint keeps its blocks' results, which a node can be set to discard.
    pub(super) fn keeps_results(&self, height: u64) -> Result<(), ChainError> {
        self.request(
            block_results::Request::new(at(height)?),
            |_: Results| Ok(()),
        )
    }

    fn receipt_in(&self, height: u64, position: usize, tx: Vec<u8>) -> Result<Receipt, ChainError> {
        let denom = self.config().gas_price.denom().to_owned();
        let request = block_results::Request::new(at(height)?);
        self.request(request, move |results: Results| {
            let tx_result = (results.txs_results.into_iter().flatten().nth(position))
                .ok_or_else(|| Failure::garbage("it lacks the transaction's result"))?;
            let found = Indexed {
                height,
                tx_result,
                tx: tx.clone(),
            };
            found.into_receipt(&hash_of(&tx), &denom)
        })
    }
}
