//! How much a block holds, and when blocks were made.

use std::time::Duration;

use cosmrs::tendermint::{Time, serializers};
use serde::Deserialize;
use tendermint_rpc::endpoint::{blockchain, consensus_params, status};

use super::endpoint::median;
use super::query::block;
use super::race::best_of;
use super::{ChainError, Rpc};

/// The most headers that one request returns.
const RECENT_HEADERS: u64 = 20;

impl Rpc {
    /// `None` if blocks have no limit.
    pub fn block_gas_limit(&self) -> Result<Option<u64>, ChainError> {
        // By default a node looks up the next block's, which it may not have stored yet.
        self.block_gas_limit_at(self.height()?)
    }

    /// The highest limit that an endpoint names, as one that is too low would starve every duty.
    pub(crate) fn widest_gas_limit(&self, height: u64) -> Result<Option<u64>, ChainError> {
        let limits = self.canvass(move |one| one.block_gas_limit_at(height), |_| false);
        best_of(limits, |limit| limit.unwrap_or(u64::MAX))
    }

    fn block_gas_limit_at(&self, height: u64) -> Result<Option<u64>, ChainError> {
        let request = consensus_params::Request::new(Some(block(height.max(1))?));
        self.request(request, |reply: Consensus| {
            let limit = reply.consensus_params.block.max_gas;
            Ok(u64::try_from(limit).ok().filter(|limit| *limit > 0))
        })
    }

    /// The median time between the blocks up to `height`, if there are enough of them.
    pub(super) fn block_interval(&self, height: u64) -> Result<Option<Duration>, ChainError> {
        // The first block has the time of the genesis file.
        let first = height.saturating_sub(RECENT_HEADERS - 1).max(2);
        if first >= height {
            return Ok(None);
        }
        let newest_first = self.block_times(first, height)?;
        let pairs = newest_first.windows(2);
        Ok(median(
            pairs.filter_map(|pair| pair[0].duration_since(pair[1]).ok()),
        ))
    }

    /// Of block `height`, which the endpoint has just named. A gateway may offer either request alone.
    pub(super) fn time_of_latest(&self, height: u64) -> Option<Time> {
        let brief = self.briefly(self.config().timeout());
        let latest = |reply: Status| Ok(reply.sync_info.latest_block_time);
        let listed = brief
            .block_times(height, height)
            .ok()
            .and_then(|times| times.first().copied());
        listed.or_else(|| brief.request(status::Request, latest).ok())
    }

    /// Newest first.
    fn block_times(&self, first: u64, last: u64) -> Result<Vec<Time>, ChainError> {
        let request = blockchain::Request::new(block(first)?, block(last)?);
        self.request(request, |reply: Headers| {
            Ok((reply.block_metas.iter().map(|meta| meta.header.time)).collect())
        })
    }
}

// Only the fields that we need, since the others differ between CometBFT's versions.

#[derive(Deserialize)]
struct Consensus {
    consensus_params: Params,
}

#[derive(Deserialize)]
struct Params {
    block: BlockParams,
}

#[derive(Deserialize)]
struct BlockParams {
    #[serde(with = "serializers::from_str")]
    max_gas: i64,
}

#[derive(Deserialize)]
struct Status {
    sync_info: SyncInfo,
}

#[derive(Deserialize)]
struct SyncInfo {
    latest_block_time: Time,
}

#[derive(Deserialize)]
struct Headers {
    block_metas: Vec<BlockMeta>,
}

#[derive(Deserialize)]
struct BlockMeta {
    header: Header,
}

#[derive(Deserialize)]
struct Header {
    time: Time,
}
