//! Which code a contract runs, and who can replace it.

use cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use cw2::ContractVersion;
use sha2::{Digest, Sha256};

use super::{ChainError, Rpc, log};
use crate::config::HttpUrl;

const CODES_PATH: &str = "/cosmwasm.wasm.v1.Query/Codes";
/// A page has a hundred codes.
const MAX_PAGES: usize = 50;

/// Its text is safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContractInfo {
    pub code_id: u64,
    pub creator: String,
    /// Who can migrate it.
    pub admin: Option<String>,
    pub label: String,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Code {
    /// The SHA-256 of `wasm`.
    pub checksum: [u8; 32],
    pub wasm: Vec<u8>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CodeHistory {
    /// Each code that a contract has run, oldest first.
    pub code_ids: Vec<u64>,
    /// Whether it came from a genesis file, so that nothing is known of the time before.
    pub is_imported: bool,
}

#[derive(prost::Message)]
struct InfoReply {
    #[prost(message, optional, tag = "2")]
    info: Option<SharedFields>,
}

/// Versions of wasmd disagree about the fields after these.
#[derive(prost::Message)]
struct SharedFields {
    #[prost(uint64, tag = "1")]
    code_id: u64,
    #[prost(string, tag = "2")]
    creator: String,
    #[prost(string, tag = "3")]
    admin: String,
    #[prost(string, tag = "4")]
    label: String,
}

impl Rpc {
    /// `None` if there is no contract at `address`.
    pub fn contract_info(&self, address: &str) -> Result<Option<ContractInfo>, ChainError> {
        let pick = |reply: InfoReply| {
            reply.info.map(|info| ContractInfo {
                code_id: info.code_id,
                creator: log::clip(&info.creator),
                admin: Some(log::clip(&info.admin)).filter(|admin| !admin.is_empty()),
                label: log::clip(&info.label),
            })
        };
        self.about_contract(address, pick)
    }

    /// Whether there is a contract at `address`.
    pub fn is_contract(&self, address: &str) -> Result<bool, ChainError> {
        Ok(self.about_contract(address, |()| Some(()))?.is_some())
    }

    fn about_contract<R: prost::Message + Default, T: Send + 'static>(
        &self,
        address: &str,
        pick: impl Fn(R) -> Option<T> + Send + Sync + 'static,
    ) -> Result<Option<T>, ChainError> {
        let address = address.to_owned();
        let request = wasm::QueryContractInfoRequest { address };
        match self.query("/cosmwasm.wasm.v1.Query/ContractInfo", &request, None, pick) {
            Err(error) if error.says("no such contract") || error.says("not found") => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// The name and version that a contract has stored for itself, in text that is safe to print. Any
    /// contract can store anything.
    pub fn contract_version(&self, address: &str) -> Result<Option<ContractVersion>, ChainError> {
        let entry = self.contract_entry(address, cw2::CONTRACT.as_slice())?;
        let stored = serde_json::from_slice::<ContractVersion>(&entry).ok();
        Ok(stored.map(|it| ContractVersion {
            contract: log::clip(&it.contract),
            version: log::clip(&it.version),
        }))
    }

    /// The id of the newest code with this checksum, among the last few thousand that were stored.
    pub fn find_code(&self, checksum: &[u8; 32]) -> Result<Option<u64>, ChainError> {
        let mut key = Vec::new();
        for _ in 0..MAX_PAGES {
            let pagination = Some(PageRequest {
                key,
                reverse: true,
                ..PageRequest::default()
            });
            let request = wasm::QueryCodesRequest { pagination };
            let page: wasm::QueryCodesResponse = self.query(CODES_PATH, &request, None, Some)?;
            let found = page.code_infos.iter().find(|it| it.data_hash == checksum);
            key = page.pagination.map(|it| it.next_key).unwrap_or_default();
            if found.is_some() || key.is_empty() {
                return Ok(found.map(|info| info.code_id));
            }
        }
        Ok(None)
    }

    /// From a page of one in the list of codes, as [`Self::code`] is sent all of the Wasm.
    pub fn code_checksum(&self, code_id: u64) -> Result<[u8; 32], ChainError> {
        let pagination = Some(PageRequest {
            key: code_id.to_be_bytes().into(),
            limit: 1,
            ..PageRequest::default()
        });
        let pick = move |page: wasm::QueryCodesResponse| {
            let mut codes = page.code_infos.into_iter();
            codes
                .find(|it| it.code_id == code_id)?
                .data_hash
                .try_into()
                .ok()
        };
        self.query(
            CODES_PATH,
            &wasm::QueryCodesRequest { pagination },
            None,
            pick,
        )
    }

    /// It fails for a history of over a page.
    pub fn code_history(&self, address: &str) -> Result<CodeHistory, ChainError> {
        let request = wasm::QueryContractHistoryRequest {
            address: address.to_owned(),
            pagination: None,
        };
        let path = "/cosmwasm.wasm.v1.Query/ContractHistory";
        let page: wasm::QueryContractHistoryResponse = self.query(path, &request, None, Some)?;
        let genesis = wasm::ContractCodeHistoryOperationType::Genesis as i32;
        match page.pagination.is_none_or(|it| it.next_key.is_empty()) {
            true => Ok(CodeHistory {
                code_ids: page.entries.iter().map(|it| it.code_id).collect(),
                is_imported: page.entries.iter().any(|it| it.operation == genesis),
            }),
            false => Err(ChainError::Decode {
                what: format!("the history of {address}"),
                reason: "it has been migrated too often".into(),
            }),
        }
    }

    /// An endpoint that has other code under this id. One that is silent, or has none yet, disputes nothing.
    pub fn endpoint_disputing_code(&self, code_id: u64, checksum: &[u8; 32]) -> Option<HttpUrl> {
        let disputes = |one: &Self| (one.code(code_id)).is_ok_and(|it| it.checksum != *checksum);
        self.find_endpoint(disputes)
    }

    /// The stored code. A reply whose bytes do not match its checksum counts as garbage.
    pub fn code(&self, code_id: u64) -> Result<Code, ChainError> {
        let pick = |reply: wasm::QueryCodeResponse| {
            let (checksum, wasm) = (<[u8; 32]>::from(Sha256::digest(&reply.data)), reply.data);
            (reply.code_info?.data_hash == checksum).then_some(Code { checksum, wasm })
        };
        let request = wasm::QueryCodeRequest { code_id };
        self.query("/cosmwasm.wasm.v1.Query/Code", &request, None, pick)
    }
}
