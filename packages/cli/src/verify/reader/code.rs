//! The code that a contract runs, and has run.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use cosmwasm_std::HexBinary;
use lookout_node::chain::Rpc;
use lookout_node::cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1 as wasm;
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::tendermint_rpc::endpoint::abci_query;

use crate::verify::facts::PastCode;

/// From a page of one in the list of codes, as the query for a single code sends all of its Wasm.
pub fn checksum(rpc: &Rpc, code_id: u64) -> Result<HexBinary> {
    let pagination = Some(PageRequest {
        key: code_id.to_be_bytes().into(),
        limit: 1,
        ..PageRequest::default()
    });
    let request = wasm::QueryCodesRequest { pagination };
    let page: wasm::QueryCodesResponse = ask(rpc, "Codes", &request)?;
    let code = page.code_infos.into_iter().find(|it| it.code_id == code_id);
    Ok(code.context("the chain does not list it")?.data_hash.into())
}

/// Every code in its history but `current`.
pub fn past(rpc: &Rpc, address: &str, current: u64) -> Result<Vec<PastCode>> {
    let request = wasm::QueryContractHistoryRequest {
        address: address.into(),
        pagination: None,
    };
    let page: wasm::QueryContractHistoryResponse = ask(rpc, "ContractHistory", &request)?;
    let is_whole = page.pagination.is_none_or(|it| it.next_key.is_empty());
    ensure!(is_whole, "it has been migrated too often");
    let ids = page.entries.iter().map(|it| it.code_id);
    let read = |code_id| checksum(rpc, code_id).map(|checksum| PastCode { code_id, checksum });
    (BTreeSet::from_iter(ids.filter(|id| *id != current)).into_iter())
        .map(read)
        .collect()
}

fn ask<R: Message + Default>(rpc: &Rpc, query: &str, request: &impl Message) -> Result<R> {
    let path = Some(format!("/cosmwasm.wasm.v1.Query/{query}"));
    let request = abci_query::Request::new(path, request.encode_to_vec(), None, false);
    let response = rpc.call(request)?.response;
    ensure!(response.code.is_ok(), "the chain refused: {}", response.log);
    Ok(R::decode(response.value.as_slice())?)
}
