//! What someone who writes conditions needs to know of a chain.

use std::time::Duration;

use cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use cosmrs::proto::cosmos::staking::v1beta1 as staking;
use cosmrs::proto::cosmwasm::wasm::v1 as wasm;

use super::{ChainError, Rpc};

/// wasmd gives no more entries than this at once.
const PAGE_ENTRIES: u64 = 100;

/// A key of a contract's storage, and its value.
type Entry = (Vec<u8>, Vec<u8>);

impl Rpc {
    /// Some of a contract's entries after block `at`, in the order of their keys and starting at the
    /// key `from`. There are none only if none is left.
    pub fn contract_entries(
        &self,
        contract: &str,
        from: &[u8],
        at: u64,
    ) -> Result<Vec<Entry>, ChainError> {
        let request = wasm::QueryAllContractStateRequest {
            address: contract.to_owned(),
            pagination: Some(PageRequest {
                key: from.to_vec(),
                limit: PAGE_ENTRIES,
                ..PageRequest::default()
            }),
        };
        let from = from.to_vec();
        let pick = move |reply: wasm::QueryAllContractStateResponse| {
            // Out of order, they could keep a caller going round for ever.
            let keys = || reply.models.iter().map(|model| &model.key);
            let is_sound = keys().is_sorted_by(|a, b| a < b) && keys().all(|key| *key >= from);
            let entries = reply.models.into_iter().map(|it| (it.key, it.value));
            is_sound.then(|| entries.collect())
        };
        let path = "/cosmwasm.wasm.v1.Query/AllContractState";
        self.query(path, &request, Some(at), pick)
    }

    /// For how long a validator that leaves can still be slashed. It fails on a chain that has no
    /// staking module.
    pub fn unbonding_seconds(&self) -> Result<u64, ChainError> {
        let pick = |reply: staking::QueryParamsResponse| {
            reply.params?.unbonding_time?.seconds.try_into().ok()
        };
        let path = "/cosmos.staking.v1beta1.Query/Params";
        self.query(path, &staking::QueryParamsRequest {}, None, pick)
    }

    /// The median time between the latest blocks, if there are enough of them.
    pub fn usual_block_time(&self) -> Result<Option<Duration>, ChainError> {
        self.block_interval(self.height()?)
    }
}
