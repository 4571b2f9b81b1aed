//! Reading the chain's state.

use cosmrs::proto::cosmos::auth::v1beta1 as auth;
use cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use cosmrs::proto::traits::Message;
use cosmrs::tendermint::block::Height;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tendermint_rpc::endpoint::{abci_info, abci_query};

use super::failure::Failure;
use super::{ChainError, Rpc, log};

/// How the SDK says that it is behind a height, or has pruned it.
const MISSING_HEIGHT: [&str; 3] = [
    "cannot query with height in the future",
    "failed to load state at height",
    "is not ready; please wait for first block",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Account {
    pub number: u64,
    pub sequence: u64,
}

impl Account {
    /// As it is after one more transaction.
    pub(super) fn after_one(self) -> Self {
        let sequence = self.sequence.saturating_add(1);
        Self { sequence, ..self }
    }
}

impl Rpc {
    /// The last block that the app committed, and so can be queried.
    pub fn height(&self) -> Result<u64, ChainError> {
        let info = self.call(abci_info::Request)?.response;
        Ok(info.last_block_height.value())
    }

    /// Asks about the state after block `at`, or the latest.
    pub fn query_contract<T: DeserializeOwned>(
        &self,
        contract: &str,
        msg: &impl Serialize,
        at: Option<u64>,
    ) -> Result<T, ChainError> {
        let query = serde_json::to_vec(msg).map_err(ChainError::encode)?;
        read_reply(contract, &self.query_json(contract, query, at)?)
    }

    /// As [`Self::query_contract`], with the question and the answer as they are sent.
    pub(crate) fn query_json(
        &self,
        contract: &str,
        query_data: Vec<u8>,
        at: Option<u64>,
    ) -> Result<Vec<u8>, ChainError> {
        let request = wasm::QuerySmartContractStateRequest {
            address: contract.to_owned(),
            query_data,
        };
        let path = "/cosmwasm.wasm.v1.Query/SmartContractState";
        self.query(path, &request, at, |reply| {
            let wasm::QuerySmartContractStateResponse { data } = reply;
            (!data.is_empty()).then_some(data)
        })
    }

    /// The bytes that a contract has stored under `key`, or none.
    pub fn contract_entry(&self, contract: &str, key: &[u8]) -> Result<Vec<u8>, ChainError> {
        let request = wasm::QueryRawContractStateRequest {
            address: contract.to_owned(),
            query_data: key.to_vec(),
        };
        let pick = |reply: wasm::QueryRawContractStateResponse| Some(reply.data);
        self.query(
            "/cosmwasm.wasm.v1.Query/RawContractState",
            &request,
            None,
            pick,
        )
    }

    pub fn account(&self, address: &str) -> Result<Account, ChainError> {
        self.account_at(address, None)
    }

    pub(super) fn account_at(&self, address: &str, at: Option<u64>) -> Result<Account, ChainError> {
        let record = self.account_record(address, at)?;
        Ok(Account {
            number: record.account_number,
            sequence: record.sequence,
        })
    }

    pub(super) fn account_record(
        &self,
        address: &str,
        at: Option<u64>,
    ) -> Result<auth::BaseAccount, ChainError> {
        let request = auth::QueryAccountInfoRequest {
            address: address.to_owned(),
        };
        let path = "/cosmos.auth.v1beta1.Query/AccountInfo";
        let info = |reply: auth::QueryAccountInfoResponse| reply.info;
        let account = match self.query(path, &request, at, info) {
            Err(error) if error.says("unknown query path") => self.base_account(address, at),
            account => account,
        };
        match account {
            Err(error) if error.says("not found") => Err(ChainError::Unfunded {
                address: address.to_owned(),
                denom: self.config().gas_price.denom().to_owned(),
            }),
            outcome => outcome,
        }
    }

    /// For SDKs before 0.47, which give an account only in its own type.
    fn base_account(
        &self,
        address: &str,
        at: Option<u64>,
    ) -> Result<auth::BaseAccount, ChainError> {
        let request = auth::QueryAccountRequest {
            address: address.to_owned(),
        };
        let path = "/cosmos.auth.v1beta1.Query/Account";
        let any = self.query(path, &request, at, |reply: auth::QueryAccountResponse| {
            reply.account
        })?;
        embedded_account(&any.value, address).ok_or_else(|| ChainError::Decode {
            what: format!("the account {address}"),
            reason: format!("its type is {}", log::clip(&any.type_url)),
        })
    }

    /// A gRPC query, over ABCI. A reply in which `pick` finds nothing counts as garbage.
    pub(super) fn query<R: Message + Default, T: Send + 'static>(
        &self,
        path: &str,
        request: &impl Message,
        at: Option<u64>,
        pick: impl Fn(R) -> Option<T> + Send + Sync + 'static,
    ) -> Result<T, ChainError> {
        self.query_bytes(path, request.encode_to_vec(), at, move |bytes| {
            let reply = R::decode(bytes).map_err(Failure::garbage)?;
            pick(reply).ok_or_else(|| Failure::garbage("it lacks the value asked for"))
        })
    }

    pub(super) fn query_bytes<T: Send + 'static>(
        &self,
        path: &str,
        data: Vec<u8>,
        at: Option<u64>,
        decode: impl Fn(&[u8]) -> Result<T, Failure> + Send + Sync + 'static,
    ) -> Result<T, ChainError> {
        let at = at.map(block).transpose()?;
        let request = abci_query::Request::new(Some(path.to_owned()), data, at, false);
        self.request(request, move |abci_query::Response { response }| {
            if response.code.is_err() {
                return Err(refusal(response.code.value(), &response.log));
            }
            decode(&response.value)
        })
    }
}

pub(crate) fn read_reply<T: DeserializeOwned>(
    contract: &str,
    json: &[u8],
) -> Result<T, ChainError> {
    serde_json::from_slice(json).map_err(|error| ChainError::Decode {
        what: format!("the reply of the contract {contract}"),
        reason: log::clip(&error.to_string()),
    })
}

pub(super) fn refusal(code: u32, log: &str) -> Failure {
    let is_from_contract = log.contains("wasm contract failed");
    if !is_from_contract && MISSING_HEIGHT.iter().any(|words| log.contains(words)) {
        return Failure::Behind(log::tidy(log));
    }
    Failure::Final(ChainError::refused(code, log))
}

pub(super) fn block(height: u64) -> Result<Height, ChainError> {
    Height::try_from(height).map_err(|_| ChainError::encode(format!("no height is {height}")))
}

/// Vesting and Ethereum accounts hold a `BaseAccount` in their first field, at most two deep.
fn embedded_account(bytes: &[u8], address: &str) -> Option<auth::BaseAccount> {
    let first_field = |bytes: &Vec<u8>| {
        let wrapper = wasm::QuerySmartContractStateResponse::decode(bytes.as_slice());
        Some(wrapper.ok()?.data)
    };
    std::iter::successors(Some(bytes.to_vec()), first_field)
        .take(3)
        .filter_map(|bytes| auth::BaseAccount::decode(bytes.as_slice()).ok())
        .find(|account| account.address == address)
}
