//! The checksum of stored code.

use anyhow::{Context, Result, ensure};
use cosmwasm_std::HexBinary;
use lookout_node::chain::Rpc;
use lookout_node::cosmrs::proto::cosmos::base::query::v1beta1::PageRequest;
use lookout_node::cosmrs::proto::cosmwasm::wasm::v1::{QueryCodesRequest, QueryCodesResponse};
use lookout_node::cosmrs::proto::traits::Message;
use lookout_node::tendermint_rpc::endpoint::abci_query;

const CODES_PATH: &str = "/cosmwasm.wasm.v1.Query/Codes";

/// From a page of one in the list of codes, as the query for a single code sends all of its Wasm.
pub fn checksum(rpc: &Rpc, code_id: u64) -> Result<HexBinary> {
    let pagination = Some(PageRequest {
        key: code_id.to_be_bytes().into(),
        limit: 1,
        ..PageRequest::default()
    });
    let question = QueryCodesRequest { pagination }.encode_to_vec();
    let request = abci_query::Request::new(Some(CODES_PATH.into()), question, None, false);
    let response = rpc.call(request)?.response;
    ensure!(response.code.is_ok(), "the chain refused: {}", response.log);
    let page = QueryCodesResponse::decode(response.value.as_slice())?;
    let code = page.code_infos.into_iter().find(|it| it.code_id == code_id);
    Ok(code.context("the chain does not list it")?.data_hash.into())
}
